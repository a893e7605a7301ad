package dev.tickweave.cli.binaries;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import dev.tickweave.core.json.Json;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What would go into one native binary.
 *
 * @param classes our own
 * @param ownFiles the names of everything in our own jars
 * @param allFiles the same for every jar
 * @param registered the entries of our reflect-config.json and jni-config.json files
 * @param included the patterns of our resource-config.json files
 */
record Image(
        JavaClasses classes,
        List<String> ownFiles,
        List<String> allFiles,
        List<JsonNode> registered,
        List<Pattern> included,
        URLClassLoader loader)
        implements AutoCloseable {

    /** From the jars of a packaged service. */
    static Image of(String module) throws IOException {
        Path app = Checkout.root().resolve(module).resolve("target/quarkus-app");
        List<Path> jars;
        try (Stream<Path> service = Files.walk(app.resolve("app"));
                Stream<Path> libraries = Files.walk(app.resolve("lib"))) {
            jars = Stream.concat(service, libraries)
                    .filter(Files::isRegularFile)
                    .toList();
        }
        List<URL> urls = new ArrayList<>();
        List<Location> own = new ArrayList<>();
        List<String> ownFiles = new ArrayList<>();
        List<String> allFiles = new ArrayList<>();
        for (Path path : jars) {
            urls.add(path.toUri().toURL());
            try (JarFile jar = new JarFile(path.toFile())) {
                List<String> names = jar.stream()
                        .filter(entry -> !entry.isDirectory())
                        .map(JarEntry::getName)
                        .toList();
                allFiles.addAll(names);
                if (path.getFileName().toString().contains("tickweave")) {
                    own.add(Location.of(jar));
                    ownFiles.addAll(names);
                }
            }
        }
        URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        List<JsonNode> registered = new ArrayList<>();
        List<Pattern> included = new ArrayList<>();
        for (String name : ownFiles) {
            if (name.endsWith("/reflect-config.json") || name.endsWith("/jni-config.json")) {
                read(loader, name).forEach(registered::add);
            } else if (name.endsWith("/resource-config.json")) {
                read(loader, name).findValuesAsText("pattern").forEach(each -> included.add(Pattern.compile(each)));
            }
        }
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        return new Image(
                new ClassFileImporter().importLocations(own), ownFiles, allFiles, registered, included, loader);
    }

    @Override
    public void close() throws IOException {
        loader.close();
    }

    private static JsonNode read(ClassLoader loader, String name) throws IOException {
        try (InputStream in = loader.getResourceAsStream(name)) {
            return Json.MAPPER.readTree(in);
        }
    }
}

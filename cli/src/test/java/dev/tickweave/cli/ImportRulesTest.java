package dev.tickweave.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Imports point one way: from the command and the services to the libraries. Nothing imports a service. */
class ImportRulesTest {
    private static final String[] FRAMEWORKS = {
        "io.quarkus..",
        "io.smallrye..",
        "org.apache.kafka.streams..",
        "io.vertx..",
        "jakarta..",
        "org.eclipse.microprofile..",
        "org.jboss..",
        "dev.tickweave.stage..",
        "dev.tickweave.polling.."
    };

    private static JavaClasses classes;

    @BeforeAll
    static void importClasses() throws IOException {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        // From their folders, since no service is on the command's class path.
        try (Stream<Path> top = Files.list(Checkout.root());
                Stream<Path> libraries = Files.list(Checkout.root().resolve("libs"))) {
            classes = new ClassFileImporter()
                    .importPaths(Stream.concat(top, libraries)
                            .map(module -> module.resolve("target/classes"))
                            .filter(Files::isDirectory)
                            .toList());
        }
    }

    @ParameterizedTest(name = "{0} may import: {1}")
    @CsvSource(delimiter = '|', textBlock = """
            core       | core
            embedded   | embedded
            sentiment  | core
            simulator  | core
            venues     | core
            lake       | core
            stage      | core
            polling    | core stage
            rules      | core sentiment venues
            recordings | core sentiment venues rules
            history    | core sentiment venues rules recordings lake
            forecast   | core lake history
            trades     | core stage venues
            news       | core stage polling sentiment recordings
            fred       | core stage polling recordings
            enricher   | core stage sentiment rules
            sink       | core stage lake
            forecaster | core stage polling forecast
            dashboard  | core stage sentiment history
            cli        | core sentiment venues rules recordings lake history forecast embedded simulator
            """)
    void aModuleImportsOnlyThoseBelowIt(String module, String allowed) {
        String[] packages = Arrays.stream((module + " " + allowed).split(" ", -1))
                .map(name -> "dev.tickweave." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(packages[0])
                .should()
                .dependOnClassesThat(resideInAPackage("dev.tickweave..").and(not(resideInAnyPackage(packages))))
                .check(classes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"trades", "news", "fred", "enricher", "sink", "forecaster", "dashboard", "cli"})
    void nothingImportsAServiceOrTheCommand(String module) {
        String itself = "dev.tickweave." + module + "..";
        noClasses()
                .that()
                .resideOutsideOfPackage(itself)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(itself)
                .check(classes);
    }

    /** The rules count with Micrometer's plain meters, and the simulator brings the Vert.x server that it needs. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "core",
                "sentiment",
                "venues",
                "rules",
                "recordings",
                "lake",
                "history",
                "forecast",
                "embedded",
                "cli"
            })
    void librariesAndTheCommandArePlainJava(String module) {
        noClasses()
                .that()
                .resideInAPackage("dev.tickweave." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FRAMEWORKS)
                .check(classes);
    }

    @Test
    void oneNameMeansOneThing() {
        Map<String, List<String>> byName = classes.stream()
                .filter(type -> type.isTopLevelClass()
                        && !Set.of("Main", "package-info").contains(type.getSimpleName()))
                .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));

        assertThat(byName).containsKey("Trade");
        assertThat(byName.values()).filteredOn(names -> names.size() > 1).isEmpty();
    }

    @Test
    void deltaStandaloneStaysInOnePackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.tickweave.lake.delta..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.delta..")
                .check(classes);
    }

    @Test
    void packagesAreNamedForTheDomain() {
        noClasses()
                .should()
                .resideInAnyPackage("..util..", "..service..", "..impl..", "..model..")
                .orShould()
                .haveSimpleNameEndingWith("Manager")
                .check(classes);
    }
}

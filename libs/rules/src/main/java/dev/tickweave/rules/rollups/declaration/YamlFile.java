package dev.tickweave.rules.rollups.declaration;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.reader.UnicodeReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * A YAML file with variables in it. Only its tree of text is built, never an object that it names.
 *
 * <p>A variable's braces would end a YAML mapping, so each is swapped for a numbered marker before parsing. Its value
 * is put in afterwards, where it cannot change the file's structure.
 */
public final class YamlFile {
    private static final int MOST_DEPTH = 20;
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)(?::([^}\\r\\n]*))?}");
    private static final Pattern MARKER = Pattern.compile("\uE000(\\d{1,6})\uE001");

    /** What a file holds, the page that explains it, and how large it may be. */
    public record Kind(String content, String manual, int mostBytes) {}

    private record Variable(String name, @Nullable String fallback) {}

    private final Path path;
    private final Kind kind;
    private final Settings environment;
    private final List<Variable> variables = new ArrayList<>();

    private YamlFile(Path path, Kind kind, Settings environment) {
        this.kind = kind;
        this.path = path;
        this.environment = environment;
    }

    public static YamlValue read(Path path, Kind kind, Settings environment) {
        YamlFile file = new YamlFile(path, kind, environment);
        return new YamlValue(file, "the file", 1, file.parse(file.text()));
    }

    SettingException mistake(long line, String problem) {
        return new SettingException(path + (line > 0 ? " line " + line : "") + ": " + problem);
    }

    /** The text with its variables' values. */
    String fill(String text, int line) {
        return MARKER.matcher(text).replaceAll(marker -> {
            Variable variable = variables.get(Integer.parseInt(marker.group(1)));
            String value = environment.text(variable.name()).orElse(variable.fallback());
            if (value == null) {
                throw mistake(line, "the variable " + variable.name() + " is not set, and has no default");
            }
            return Matcher.quoteReplacement(value);
        });
    }

    private String mark(String text) {
        return VARIABLE.matcher(text.replace('\uE000', '\uFFFD')).replaceAll(found -> {
            variables.add(new Variable(found.group(1), found.group(2)));
            return "\uE000" + (variables.size() - 1) + "\uE001";
        });
    }

    private Node parse(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(MOST_DEPTH);
        try {
            Node root = new Composer(new ParserImpl(new StreamReader(mark(text)), options), new Resolver(), options)
                    .getSingleNode();
            if (root == null) {
                throw mistake(0, "it is empty; " + kind.manual() + " shows what to declare");
            }
            return root;
        } catch (MarkedYAMLException e) {
            int line = e.getProblemMark() == null ? 0 : e.getProblemMark().getLine() + 1;
            int begun = e.getContextMark() == null ? line : e.getContextMark().getLine() + 1;
            String problem =
                    (e.getContext() == null ? "" : e.getContext() + (begun == line ? "" : " from line " + begun) + ", ")
                            + e.getProblem();
            throw mistake(line, "this is not YAML: " + problem.replaceAll("\\p{Cntrl}", " "));
        } catch (ReaderException e) {
            throw notUnicode(text, text.indexOf(e.getCodePoint()));
        } catch (YAMLException e) {
            throw mistake(0, "it is past a limit: " + e.getMessage());
        }
    }

    private String text() {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(kind.mostBytes() + 1);
            if (bytes.length > kind.mostBytes()) {
                throw mistake(0, "it is larger than the limit of " + kind.mostBytes() / 1024 + " KB");
            }

            // Text copied from a web page is often indented with no-break spaces.
            return decode(bytes).replace('\u00A0', ' ');
        } catch (NoSuchFileException e) {
            throw mistake(0, "there is no such file of " + kind.content());

        } catch (IOException e) {
            throw mistake(0, "it cannot be read (" + e.getMessage() + ")");
        }
    }

    private String decode(byte[] bytes) throws IOException {
        try {
            StringWriter text = new StringWriter();
            new UnicodeReader(new ByteArrayInputStream(bytes)).transferTo(text);
            return text.toString();
        } catch (CharacterCodingException e) {
            String damaged = new String(bytes, UTF_8);
            throw notUnicode(damaged, damaged.indexOf('\uFFFD'));
        }
    }

    private SettingException notUnicode(String text, int index) {
        return mistake(
                text.substring(0, index + 1).lines().count(),
                "it is not plain UTF-8 text; save it in that encoding, with no control characters");
    }
}

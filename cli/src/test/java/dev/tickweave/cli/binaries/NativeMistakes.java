package dev.tickweave.cli.binaries;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaCall;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.ReferencedClassObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds what works on the JVM and would fail in a native binary, as far as that shows without building one. */
record NativeMistakes(Image image) {
    private static final String ANNOTATION = "io.quarkus.runtime.annotations.RegisterForReflection";

    private static final Pattern BINDS_JSON =
            Pattern.compile("(com\\.fasterxml\\.jackson|io\\.vertx\\.core\\.json)\\..*\\."
                    + "((read|write|convert|decode|treeTo)Value.*|valueToTree|(reader|writer)For.*|.*(POJO|pojo).*"
                    + "|writeObject(Field)?|mapFrom|mapTo)");
    /** It takes only trees. */
    private static final String TREE_WRITER =
            "dev.tickweave.core.json.Json.toText(com.fasterxml.jackson.databind.JsonNode)";

    private static final Pattern DEPENDS_ON_THE_RUN = Pattern.compile(
            "java\\..*\\.(getenv|getProperty|currentTimeMillis|nanoTime|now|systemDefault.*|randomUUID|availableProcessors)"
                    + "|java\\..*(Random|Thread|Executors|HttpClient)\\..*|.*\\.Settings\\.load");

    /** Quarkus itself takes care of these. */
    private static final Pattern NO_PLAIN_RESOURCE = Pattern.compile(".*\\.class|META-INF/.*|application\\.properties");

    List<String> all() {
        return Stream.of(boundJson(), namedClasses(), frozenValues(), leftOutResources(), staleMetadata())
                .flatMap(Function.identity())
                .toList();
    }

    private Stream<String> boundJson() {
        return calls(codeUnits(), BINDS_JSON)
                .filter(call -> !call.getOrigin().getFullName().equals(TREE_WRITER))
                .filter(call -> !call.getOriginOwner().isAnnotatedWith(ANNOTATION))
                .map(call -> call.getSourceCodeLocation() + " binds JSON by reflection: use a tree, or name the bound"
                        + " classes in @RegisterForReflection there");
    }

    /** {@code Some.class.getName()} is how a library is told what to make by reflection, unless it names a logger. */
    private Stream<String> namedClasses() {
        Set<String> registered = registeredClasses();
        return codeUnits()
                .flatMap(code -> code.getReferencedClassObjects().stream())
                .filter(literal -> isOnLineWith(literal, "getName") && !isOnLineWith(literal, "getLogger"))
                .filter(literal -> !registered.contains(literal.getValue().getName()))
                .map(literal -> literal.getSourceCodeLocation() + " passes on the name of "
                        + literal.getValue().getSimpleName() + ", which is not registered for reflection");
    }

    /** Quarkus runs static initialisers while it builds. */
    private Stream<String> frozenValues() {
        return calls(image.classes().stream().flatMap(type -> type.getStaticInitializer().stream()), DEPENDS_ON_THE_RUN)
                .map(call -> call.getSourceCodeLocation() + " would keep the build machine's result of "
                        + call.getTargetOwner().getSimpleName() + "." + call.getName());
    }

    private Stream<String> leftOutResources() {
        return image.ownFiles().stream()
                .filter(NO_PLAIN_RESOURCE.asMatchPredicate().negate())
                .filter(file -> image.included().stream()
                        .noneMatch(pattern -> pattern.matcher(file).matches()))
                .map(file -> file + " is in no resource-config.json");
    }

    /** The builder passes over a name that a rename or an upgrade has left behind. */
    private Stream<String> staleMetadata() {
        return Stream.concat(
                        image.registered().stream().flatMap(this::missingParts),
                        image.included().stream()
                                .filter(pattern -> image.allFiles().stream().noneMatch(pattern.asMatchPredicate()))
                                .map(Pattern::pattern))
                .map(name -> name + " is registered, but does not exist");
    }

    private Stream<String> missingParts(JsonNode entry) {
        String name = entry.get("name").asText().replace("[]", "");
        List<String> members = Stream.of(entry.path("fields"), entry.path("methods"))
                .flatMap(list -> list.findValuesAsText("name").stream())
                .filter(member -> !member.equals("<init>"))
                .toList();
        try {
            Class<?> type = name.equals("int") ? int.class : Class.forName(name, false, image.loader());
            return members.stream().filter(member -> !declares(type, member)).map(member -> name + "." + member);
        } catch (ClassNotFoundException e) {
            return Stream.of(name);
        }
    }

    private Set<String> registeredClasses() {
        Set<String> names = new HashSet<>();
        image.registered().forEach(entry -> names.add(entry.get("name").asText()));
        for (JavaClass type : image.classes()) {
            type.tryGetAnnotationOfType(ANNOTATION).ifPresent(annotation -> {
                JavaClass[] targets = (JavaClass[]) annotation.get("targets").orElse(new JavaClass[] {type});
                Arrays.stream(targets).map(JavaClass::getName).forEach(names::add);
            });
        }
        return names;
    }

    private Stream<JavaCodeUnit> codeUnits() {
        return image.classes().stream().flatMap(type -> type.getCodeUnits().stream());
    }

    private static Stream<JavaCall<?>> calls(Stream<? extends JavaCodeUnit> code, Pattern target) {
        return code.<JavaCall<?>>flatMap(unit -> unit.getCallsFromSelf().stream())
                .filter(call -> target.matcher(call.getTargetOwner().getName() + "." + call.getName())
                        .matches());
    }

    private static boolean isOnLineWith(ReferencedClassObject literal, String method) {
        int line = literal.getSourceCodeLocation().getLineNumber();
        return literal.getOwner().getMethodCallsFromSelf().stream()
                .anyMatch(call -> call.getLineNumber() == line && call.getName().equals(method));
    }

    private static boolean declares(Class<?> type, String member) {
        return Stream.concat(
                        Arrays.stream(type.getDeclaredFields()).map(Field::getName),
                        Arrays.stream(type.getDeclaredMethods()).map(Method::getName))
                .anyMatch(member::equals);
    }
}

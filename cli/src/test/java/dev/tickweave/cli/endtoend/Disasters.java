package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.embedded.Folders;
import dev.tickweave.embedded.Tether;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Runs {@code up} in one folder through freezes, kills, power cuts, lost brokers and full disks. */
final class Disasters implements AutoCloseable {
    enum Kind {
        FREEZE,
        ROLLED_BACK_BROKER,
        NEW_BROKER,
        FULL_DISK,
        KILL
    }

    private static final int DISK_MEGABYTES = 1_024;

    private final Path folder;
    private final FaultSources sources;
    private final Random random;
    private final SmallDisk disk;
    private final Path data;
    private final Saboteur saboteur;
    private final Map<Kind, Integer> struck = new EnumMap<>(Kind.class);
    private Launch up;
    private JsonNode run;

    Disasters(Path folder, FaultSources sources, Random random) throws IOException {
        this.folder = folder;
        this.sources = sources;
        this.random = random;
        this.disk = SmallDisk.isPossibleAt(folder) ? new SmallDisk(folder.resolve("data"), DISK_MEGABYTES) : null;
        this.data = disk == null ? folder.resolve("data") : disk.contents();
        this.saboteur = new Saboteur(data, random);
    }

    /** Each kind once, and then at random, with kills as likely as the rest together. */
    List<Kind> plan(int faults) {
        List<Kind> kinds = new ArrayList<>(List.of(Kind.values()));
        if (disk == null) {
            kinds.remove(Kind.FULL_DISK);
        }
        List<Kind> plan = new ArrayList<>(kinds);
        Collections.shuffle(plan, random);
        while (plan.size() < faults) {
            plan.add(random.nextBoolean() ? Kind.KILL : kinds.get(random.nextInt(kinds.size() - 1)));
        }
        return plan.subList(0, faults);
    }

    JsonNode start() {
        up = launch("up", "--port", 0);
        run = up.awaitReady(data);
        return run;
    }

    /** Strikes while the trades up to {@code through} are on their way. */
    void strike(Kind kind, int through) throws IOException {
        boolean first = struck.merge(kind, 1, Integer::sum) == 1;
        switch (kind) {
            case KILL -> {
                sources.playThrough(through, false);
                saboteur.killAtRandomMoment(saboteur.anyTarget());
            }
            case FREEZE -> freeze(first ? "enricher" : saboteur.anyTarget(), through);
            case ROLLED_BACK_BROKER -> rollBack(through);
            case NEW_BROKER -> replaceBroker(through);
            case FULL_DISK -> fillDisk(through);
        }
    }

    Launch launch(Object... arguments) {
        List<String> launcher = new ArrayList<>(disk == null ? List.of() : disk.inside());
        launcher.add(Checkout.root().resolve("tickweave").toString());
        Map<String, String> variables = sources.environment();
        variables.put("TICKWEAVE_STALL_LIMIT", "20s");
        return new Launch(launcher, folder, variables, arguments);
    }

    Launch up() {
        return up;
    }

    JsonNode recovered() {
        saboteur.awaitAllReady();
        return run;
    }

    LakeRows lake() throws IOException {
        Path copy = folder.resolve("lake");
        copy(data.resolve("lake"), copy);
        return LakeRows.read(copy);
    }

    Map<Kind, Integer> struck() {
        return struck;
    }

    @Override
    public void close() {
        try (disk) {
            if (up != null) {
                up.close();
            }
        }
    }

    private void freeze(String target, int through) {
        saboteur.awaitAllReady();
        long frozen = saboteur.freeze(target);
        sources.playThrough(through, false);
        if (target.equals("enricher")) {
            await().atMost(Launch.PATIENCE).until(() -> status().contains("enricher has not"));
            try (Launch status = launch("status", "--check")) {
                assertThat(status.exitsWith(1).err()).contains("Unwell", "enricher");
            }
        }
        saboteur.awaitReplaced(target, frozen);
    }

    /** The stores keep what the broker then forgets, as after a power cut that its disk lied about. */
    private void rollBack(int through) throws IOException {
        int kept = storeAll();
        Path older = folder.resolve("older-kafka");
        saboteur.whilePaused("kafka", () -> copy(data.resolve("kafka"), older));
        sources.playThrough((kept + through) / 2, false);
        storeAll();
        cutPower(through);
        Folders.delete(data.resolve("kafka"));
        copy(older, data.resolve("kafka"));
        Folders.delete(older);
        resume(kept);
    }

    private void replaceBroker(int through) throws IOException {
        int kept = storeAll();
        cutPower(through);
        Folders.delete(data.resolve("kafka"));
        Folders.delete(data.resolve("state"));
        resume(kept / 2);
    }

    private void fillDisk(int through) throws IOException {
        int kept = storeAll();
        sources.playThrough(through, false);
        disk.fill();
        assertThat(up.exitsWith(1).err()).contains("no space left in ").doesNotContain("\tat ");
        sources.disconnect();
        try (Launch refused = launch("up", "--port", 0)) {
            assertThat(refused.exitsWith(1).err()).hasLineCount(1).contains("no space left in ");
        }
        disk.free();
        resume(kept);
    }

    private void cutPower(int through) {
        sources.playThrough(through, false);
        saboteur.awaitRandomMoment();
        up.signalGroup("KILL").exitsWith(137).leavesNoProcess();
        sources.disconnect();
    }

    private void resume(int resendFrom) {
        sources.connect(start().get("kafka").asText(), resendFrom);
    }

    /** Returns how many of the producer's trades are in every store, and so need not be sent again. */
    private int storeAll() {
        saboteur.awaitAllReady();
        FaultRunIT.awaitCount(
                run, "enriched_trades WHERE symbol = '" + FaultSources.DIRECT.symbol() + "'", sources.played());
        await().atMost(Launch.PATIENCE).ignoreExceptions().until(() -> {
            HttpURLConnection flush = open("sink-writer", "/flush");
            flush.setRequestMethod("POST");
            return flush.getResponseCode() == 200;
        });
        return sources.played();
    }

    private String status() throws IOException {
        try (InputStream body = open("dashboard", "/api/status").getInputStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private HttpURLConnection open(String stage, String path) throws IOException {
        URI address =
                URI.create("http://127.0.0.1:" + run.get("stages").get(stage).get("port") + path);
        return (HttpURLConnection) address.toURL().openConnection();
    }

    /** Not Java's copy, which would write out the holes of Kafka's index files. */
    private static void copy(Path from, Path to) {
        assertThat(Files.isDirectory(from) && Tether.succeeds("cp", "-Rp", from.toString(), to.toString()))
                .isTrue();
    }
}

package dev.tickweave.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.objects.ObjectStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The models, under {@code _models} in the lake's folder or bucket. An instrument's files are numbered, and the highest
 * is in use, so that a model appears whole or not at all.
 */
public final class ModelStore implements AutoCloseable {
    private static final String FOLDER = "_models";
    private static final Pattern FILE = Pattern.compile("(.+)\\.(\\d{6})\\.json");

    private final ObjectStore store;
    private final String location;

    private ModelStore(LakeSettings lake) {
        this.store = lake.connector().get();
        this.location = lake.location();
    }

    public static ModelStore open(LakeSettings lake) {
        return new ModelStore(lake);
    }

    public boolean isEmpty() {
        return newest().isEmpty();
    }

    /** The model of each instrument that has one. */
    public List<ForecastModel> all() {
        return newest().entrySet().stream()
                .map(file -> read(keyOf(file.getKey(), file.getValue())))
                .toList();
    }

    public Optional<ForecastModel> of(Instrument instrument) {
        String name = nameOf(instrument);
        return Optional.ofNullable(newest().get(name)).map(number -> read(keyOf(name, number)));
    }

    /** Puts the model in use, and returns where it is. */
    public String save(ForecastModel model) {
        String name = nameOf(model.instrument());
        byte[] content = ModelJson.write(model).getBytes(UTF_8);
        try {
            int number = newest().getOrDefault(name, 0) + 1;
            while (!store.createIfAbsent(keyOf(name, number), content)) {
                number++;
            }
            return location + "/" + keyOf(name, number);
        } catch (IOException e) {
            throw failure("store the model", e);
        }
    }

    @Override
    public void close() {
        try {
            store.close();
        } catch (IOException e) {
            throw failure("close the connection", e);
        }
    }

    private Map<String, Integer> newest() {
        Map<String, Integer> numbers = new TreeMap<>();
        try {
            store.list(FOLDER, "").forEachRemaining(object -> {
                Matcher file = FILE.matcher(object.name());
                if (file.matches()) {
                    numbers.merge(file.group(1), Integer.parseInt(file.group(2)), Math::max);
                }
            });
        } catch (IOException | UncheckedIOException e) {
            throw failure("list the models", e);
        }
        return numbers;
    }

    private ForecastModel read(String key) {
        try {
            return ModelJson.read(new String(store.read(key), UTF_8));
        } catch (IOException | RuntimeException e) {
            throw failure("read the model " + key, e);
        }
    }

    private StoreException failure(String doing, Exception cause) {
        String why = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return new StoreException("Cannot " + doing + " in the lake at " + location + ": " + why, cause);
    }

    private static String keyOf(String name, int number) {
        return String.format(Locale.ROOT, "%s/%s.%06d.json", FOLDER, name, number);
    }

    /** A symbol may hold a slash, or anything else. */
    private static String nameOf(Instrument instrument) {
        return URLEncoder.encode(instrument.venue(), UTF_8) + "=" + URLEncoder.encode(instrument.symbol(), UTF_8);
    }
}

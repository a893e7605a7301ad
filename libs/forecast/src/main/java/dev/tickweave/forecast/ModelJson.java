package dev.tickweave.forecast;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.InputGroup;
import dev.tickweave.forecast.network.Ensemble;
import dev.tickweave.forecast.network.Network;
import dev.tickweave.forecast.scoring.LossGain;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.Predictor;
import dev.tickweave.forecast.training.Validation;
import dev.tickweave.forecast.training.VarianceCurve;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A model as it is stored. Doubles are written in full, so it reads back to the bit. */
final class ModelJson {
    private static final int FORMAT_VERSION = 1;

    private ModelJson() {}

    static String write(ForecastModel model) {
        ObjectNode root = Json.object()
                .put("version", FORMAT_VERSION)
                .put("venue", model.instrument().venue())
                .put("symbol", model.instrument().symbol())
                .put("from", Micros.toIso(model.fromMicros()))
                .put("until", Micros.toIso(model.untilMicros()))
                .put("reviewed", Micros.toIso(model.reviewedMicros()));
        ArrayNode fits = root.putArray("horizons");
        for (ForecastModel.Fit fit : model.fits()) {
            ObjectNode node = fits.addObject().put("horizon", fit.horizon().label());
            write(fit.validation(), node.putObject("validation"));
            write(fit.har(), node.putObject("har"));
            write(fit.network(), node.putObject("network"));
        }
        return Json.toText(root);
    }

    /** Throws an {@link IllegalArgumentException} that says what is wrong with the text. */
    static ForecastModel read(String text) {
        JsonNode root = Json.readStored(text);
        if (root.path("version").asInt() != FORMAT_VERSION) {
            throw new IllegalArgumentException("it has format version " + root.path("version")
                    + ", and this release reads version " + FORMAT_VERSION);
        }
        return new ForecastModel(
                new Instrument(
                        root.required("venue").asText(), root.required("symbol").asText()),
                time(root, "from"),
                time(root, "until"),
                time(root, "reviewed"),
                each(root, "horizons").map(ModelJson::fit).toList());
    }

    private static void write(Validation validation, ObjectNode node) {
        ArrayNode groups = node.put("from", Micros.toIso(validation.fromMicros()))
                .put("hours", validation.hours())
                .put("loss", validation.loss())
                .put("har_loss", validation.harLoss())
                .put("coverage", validation.coverage())
                .putArray("inputs");
        for (Validation.Contribution each : validation.contributions()) {
            ObjectNode group = groups.addObject()
                    .put("group", each.group().label())
                    .put("gain", each.gain().share());
            if (Double.isFinite(each.gain().margin())) {
                group.put("margin", each.gain().margin());
            }
        }
    }

    private static void write(Predictor predictor, ObjectNode node) {
        node.put("scale", predictor.scale())
                .put("p05", predictor.p05())
                .put("p50", predictor.p50())
                .put("p95", predictor.p95());
        if (predictor.curve() instanceof VarianceCurve.Har har) {
            ArrayNode coefficients = node.putArray("coefficients");
            har.coefficients().forEach(coefficients::add);
        } else if (predictor.curve() instanceof VarianceCurve.Neural neural) {
            ArrayNode scales = node.putArray("inputs");
            neural.ensemble()
                    .scales()
                    .forEach(scale ->
                            scales.addObject().put("mean", scale.mean()).put("deviation", scale.deviation()));
            ArrayNode networks = node.putArray("networks");
            for (Network network : neural.ensemble().networks()) {
                ArrayNode weights = networks.addObject().putArray("weights");
                Arrays.stream(network.weights()).forEach(weights::add);
            }
        }
    }

    private static ForecastModel.Fit fit(JsonNode node) {
        Horizon horizon = Horizon.of(node.required("horizon").asText());
        JsonNode network = node.required("network");
        JsonNode har = node.required("har");
        List<Ensemble.Scale> scales = each(network, "inputs")
                .map(scale -> new Ensemble.Scale(number(scale, "mean"), number(scale, "deviation")))
                .toList();
        List<Network> networks = each(network, "networks")
                .map(one -> Network.of(scales.size(), numbers(one, "weights").toArray()))
                .toList();
        return new ForecastModel.Fit(
                horizon,
                predictor(new VarianceCurve.Neural(horizon, new Ensemble(scales, networks)), network),
                predictor(
                        new VarianceCurve.Har(
                                numbers(har, "coefficients").boxed().toList()),
                        har),
                validation(node.required("validation")));
    }

    private static Predictor predictor(VarianceCurve curve, JsonNode node) {
        return new Predictor(
                curve, number(node, "scale"), number(node, "p05"), number(node, "p50"), number(node, "p95"));
    }

    private static Validation validation(JsonNode node) {
        return new Validation(
                time(node, "from"),
                node.required("hours").asInt(),
                number(node, "loss"),
                number(node, "har_loss"),
                number(node, "coverage"),
                each(node, "inputs")
                        .map(group -> new Validation.Contribution(
                                Labels.parse("group", group.required("group").asText(), InputGroup.values()),
                                new LossGain(
                                        number(group, "gain"),
                                        group.path("margin").asDouble(Double.POSITIVE_INFINITY))))
                        .toList());
    }

    private static long time(JsonNode node, String field) {
        return Times.parse(field, node.required(field).asText());
    }

    private static double number(JsonNode node, String field) {
        return node.required(field).asDouble();
    }

    private static DoubleStream numbers(JsonNode node, String field) {
        return each(node, field).mapToDouble(JsonNode::asDouble);
    }

    private static Stream<JsonNode> each(JsonNode node, String field) {
        return node.required(field).valueStream();
    }
}

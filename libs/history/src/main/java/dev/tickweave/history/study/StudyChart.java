package dev.tickweave.history.study;

import dev.tickweave.history.study.StudyResult.Horizon;
import dev.tickweave.history.study.StudyResult.Reaction;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Draws a study as SVG: the average path of the price, and the size of its moves, on both sides of the events. */
public final class StudyChart {
    private static final int WIDTH = 900;
    private static final int HEIGHT = 680;
    private static final int LEFT = 72;
    private static final int RIGHT = WIDTH - 32;
    private static final int MIDDLE = (LEFT + RIGHT) / 2;
    private static final int PLOT_HEIGHT = 190;
    private static final int LONGEST_HEADING = 120;
    private static final int MOST_LABELS_A_SIDE = 13;
    private static final String STYLE = """
            <style>
            text { font: 12px system-ui, sans-serif; fill: #57606a }
            .title { font-size: 18px; font-weight: 600; fill: #1f2328 }
            .panel { font-size: 14px; font-weight: 600; fill: #1f2328 }
            .grid { stroke: #e6e9ed } .event { stroke: #57606a }
            .band { fill: #0969da; fill-opacity: 0.15 }
            .mean { fill: none; stroke: #0969da; stroke-width: 2; stroke-linejoin: round }
            .usual { fill: none; stroke: #bc4c00; stroke-width: 1.5; stroke-dasharray: 5 4 }
            circle { fill: #fff; stroke: #0969da; stroke-width: 1.5 } .sure { fill: #0969da }
            </style>
            """;

    /** Values are percentages. The interval is NaN where there is none. */
    private record Point(double x, double mean, double usual, double low, double high, boolean sure) {}

    private final StringBuilder svg = new StringBuilder();
    private final List<Horizon> path;

    private StudyChart(List<Horizon> path) {
        this.path = path;
    }

    public static String svg(StudyResult study) {
        List<Horizon> measured = study.path().stream()
                .filter(point -> point.before().returns().count()
                                + point.after().returns().count()
                        > 0)
                .toList();
        return new StudyChart(measured).draw(study);
    }

    private String draw(StudyResult study) {
        String heading = StudyText.heading(study);
        add("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" role=\"img\">\n", WIDTH, HEIGHT);
        add("<title>%s</title>\n", escape(heading));
        add("<desc>%s</desc>\n", escape(String.join(" ", StudyText.findings(study))));
        svg.append(STYLE).append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
        text(LEFT, 34, "class=\"title\"", study.instrument().symbol() + " before and after");
        text(LEFT, 55, "", heading.length() > LONGEST_HEADING ? heading.substring(0, LONGEST_HEADING) + "…" : heading);
        legend(82);
        panel(140, "Average price, against the price at the event", List.of(prices(-1), prices(1)));
        panel(425, "Size of the move up to the event and from it, against usual", List.of(sizes(-1), sizes(1)));
        text(MIDDLE, HEIGHT - 20, "text-anchor=\"middle\"", "Time from the event, in growing steps");
        return svg.append("</svg>\n").toString();
    }

    /** A rise before the event means that the price was lower then, so that side is turned over. */
    private List<Point> prices(int side) {
        List<Point> points = new ArrayList<>(List.of(new Point(MIDDLE, 0, 0, 0, 0, false)));
        for (int i = 0; i < path.size(); i++) {
            Estimate returns = reaction(i, side).returns();
            if (returns.count() > 0) {
                points.add(point(x(i, side), returns, 100.0 * side, 0));
            }
        }
        return points;
    }

    private List<Point> sizes(int side) {
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < path.size(); i++) {
            Estimate sizes = reaction(i, side).sizes();
            if (sizes.baseline() > 0) {
                points.add(point(x(i, side), sizes, 100 / sizes.baseline(), -100));
            }
        }
        return points;
    }

    private static Point point(double x, Estimate estimate, double scale, double offset) {
        return new Point(
                x,
                estimate.mean() * scale + offset,
                estimate.baseline() * scale + offset,
                (estimate.baseline() + estimate.low()) * scale + offset,
                (estimate.baseline() + estimate.high()) * scale + offset,
                estimate.isBeyondChance());
    }

    private Reaction reaction(int index, int side) {
        return side < 0 ? path.get(index).before() : path.get(index).after();
    }

    private double x(int index, int side) {
        return MIDDLE + side * (index + 1.0) * (RIGHT - MIDDLE) / path.size();
    }

    private void legend(int y) {
        add("<path class=\"mean\" d=\"M%d %dh24\"/>", LEFT, y);
        text(LEFT + 30, y + 4, "", "Around the events");
        add("<rect class=\"band\" x=\"%d\" y=\"%d\" width=\"24\" height=\"12\"/>", LEFT + 165, y - 6);
        text(LEFT + 195, y + 4, "", "95% interval");
        add("<path class=\"usual\" d=\"M%d %dh24\"/>", LEFT + 300, y);
        text(LEFT + 330, y + 4, "", "Usual for the hour and weekday");
        add("<circle class=\"sure\" cx=\"%d\" cy=\"%d\" r=\"3.5\"/>", LEFT + 555, y);
        text(LEFT + 566, y + 4, "", "Unlikely to be chance");
    }

    private void panel(int top, String title, List<List<Point>> sides) {
        text(LEFT, top - 16, "class=\"panel\"", title);
        var values = sides.stream()
                .flatMap(List::stream)
                .flatMapToDouble(point -> DoubleStream.of(0, point.mean, point.usual, point.low, point.high))
                .filter(Double::isFinite)
                .summaryStatistics();
        double least = Math.min(values.getMin(), 0);
        double most = Math.max(values.getMax(), least + 1e-3);
        BigDecimal tick = roundStep((most - least) / 5);
        int first = (int) Math.floor(least / tick.doubleValue() + 1e-9);
        int last = (int) Math.ceil(most / tick.doubleValue() - 1e-9);
        Axis axis = new Axis(top, first * tick.doubleValue(), last * tick.doubleValue());
        for (int i = first; i <= last; i++) {
            double y = axis.y(i * tick.doubleValue());
            String label = tick.multiply(BigDecimal.valueOf(i)).toPlainString();
            add("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", LEFT, y, RIGHT);
            text(LEFT - 10, y + 4, "text-anchor=\"end\"", i == 0 ? "0" : (i > 0 ? "+" : "") + label + "%");
        }
        timeAxis(top);
        sides.forEach(side -> curve(side, axis));
    }

    private void timeAxis(int top) {
        int y = top + PLOT_HEIGHT + 20;
        add("<path class=\"event\" d=\"M%d %dv%d\"/>", MIDDLE, top, PLOT_HEIGHT);
        text(MIDDLE, y, "text-anchor=\"middle\"", "0");
        int every = (path.size() + MOST_LABELS_A_SIDE - 1) / MOST_LABELS_A_SIDE;
        for (int i = path.size() - 1; i >= 0; i -= every) {
            text(x(i, -1), y, "text-anchor=\"middle\"", "−" + path.get(i).label());
            text(x(i, 1), y, "text-anchor=\"middle\"", path.get(i).label());
        }
    }

    private void curve(List<Point> points, Axis axis) {
        List<Point> bounded =
                points.stream().filter(point -> !Double.isNaN(point.low)).toList();
        List<Point> back = new ArrayList<>();
        bounded.forEach(point -> back.add(0, point));
        add(
                "<polygon class=\"band\" points=\"%s %s\"/>\n",
                axis.line(bounded, Point::low), axis.line(back, Point::high));
        add("<polyline class=\"usual\" points=\"%s\"/>\n", axis.line(points, Point::usual));
        add("<polyline class=\"mean\" points=\"%s\"/>\n", axis.line(points, Point::mean));
        for (Point point : points) {
            if (point.x != MIDDLE) {
                String sure = point.sure ? " class=\"sure\"" : "";
                add("<circle%s cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"/>", sure, point.x, axis.y(point.mean));
            }
        }
    }

    private record Axis(int top, double least, double most) {
        double y(double value) {
            return top + PLOT_HEIGHT * (most - value) / (most - least);
        }

        String line(List<Point> points, ToDoubleFunction<Point> value) {
            return points.stream()
                    .map(point -> String.format(Locale.ROOT, "%.1f,%.1f", point.x, y(value.applyAsDouble(point))))
                    .collect(Collectors.joining(" "));
        }
    }

    /** The least of 1, 2, 5 and their powers of ten that is at least this. */
    private static BigDecimal roundStep(double atLeast) {
        int power = (int) Math.floor(Math.log10(atLeast));
        double digit = atLeast / Math.pow(10, power);
        return BigDecimal.valueOf(digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10, -power)
                .stripTrailingZeros();
    }

    private void text(double x, double y, String attributes, String content) {
        add("<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", x, y, attributes, escape(content));
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values));
    }

    private static String escape(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
    }
}

package dev.tickweave.cli.research;

import dev.tickweave.cli.output.ResultColumn;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.output.ResultWriter;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.history.features.FeatureRow;
import dev.tickweave.history.features.Features;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The columns of {@code features}. */
public final class FeatureTable {
    private final Instrument instrument;
    private final Features features;
    private final ResultLayout<FeatureRow> layout = new ResultLayout<>();
    private long rows;
    private long doubtfulRows;

    public FeatureTable(Instrument instrument, Features features) {
        this.instrument = instrument;
        this.features = features;
        layout.add("time", ColumnType.TIMESTAMP, FeatureRow::timeMicros)
                .text("venue", row -> instrument.venue())
                .text("symbol", row -> instrument.symbol())
                .number("close", FeatureRow::close)
                .number("log_return", FeatureRow::logReturn)
                .number("realized_volatility", FeatureRow::realizedVolatility)
                .number("volume", FeatureRow::volume)
                .number("news_count", FeatureRow::newsCount)
                .number("sentiment", FeatureRow::sentiment)
                .text("status", FeatureRow::status)
                .number("open", FeatureRow::open)
                .number("high", FeatureRow::high)
                .number("low", FeatureRow::low)
                .number("release_count", FeatureRow::releaseCount);
        if (features.hasFunding()) {
            layout.number("funding_rate", FeatureRow::fundingRate);
        }
        if (features.hasOpenInterest()) {
            layout.number("open_interest", FeatureRow::openInterest);
        }
        List<String> indicators = features.indicators();
        for (int i = 0; i < indicators.size(); i++) {
            int index = i;
            addIndicator(indicators.get(i), row -> row.macro().get(index));
        }
    }

    public void writeTo(ResultTarget target) throws IOException {
        try (ResultWriter out = target.open(layout.columns())) {
            features.forEach(row -> {
                rows++;
                doubtfulRows += row.isWhole() ? 0 : 1;
                out.write(layout.values(row));
            });
            if (rows == 0) {
                throw Failure.ofUsage("The candles of " + instrument.symbol() + " finish no step in that range."
                        + " --every must be a multiple of their width");
            }
            out.finish();
        }
        if (doubtfulRows > 0) {
            target.terminal()
                    .say("Candles are missing or unproved in " + Terminal.count(doubtfulRows, "row") + " of "
                            + Terminal.count(rows, "row") + ". See the status column");
        }
    }

    private void addIndicator(String name, ToDoubleFunction<FeatureRow> value) {
        if (layout.columns().stream().map(ResultColumn::name).anyMatch(name::equalsIgnoreCase)) {
            addIndicator("macro_" + name, value);
        } else {
            layout.number(name, value);
        }
    }
}

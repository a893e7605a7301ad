package dev.tickweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.cli.output.Format;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.sql.LakeQuery;
import dev.tickweave.cli.sql.QueryText;
import dev.tickweave.lake.RowFilter;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "sql",
        header = "Query the lake with DuckDB",
        description = "Every table is a view, with prices as doubles; exact.TABLE has the stored decimals. Starts"
                + " nothing and changes nothing. --from and --to narrow the tables that have an event_date, which"
                + " spares downloads from a bucket. The default format is table.")
final class SqlCommand extends Subcommand {
    @Parameters(paramLabel = "QUERY", description = "One query, such as \"show tables\", or - to read it from input")
    private String query = "";

    @Mixin
    private OutputFlags output = new OutputFlags();

    @Mixin
    private RangeFlags range = new RangeFlags();

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        ResultTarget target = output.target(Format.TABLE, terminal());
        RowFilter days = range.isGiven() ? new RowFilter(null, range.fromMicros(), range.toMicros()) : RowFilter.ALL;
        QueryText text = new QueryText(
                query.equals("-") ? new String(terminal().in().readNBytes(QueryText.LONGEST + 1), UTF_8) : query);
        new LakeQuery(text, days, target).run(() -> data.openLake(settings()));
    }
}

package dev.tickweave.cli.output;

import java.io.IOException;
import java.util.List;

/** A result that is written as lines. */
abstract class TextResult implements ResultWriter {
    final List<ResultColumn> columns;
    final Destination out;

    TextResult(List<ResultColumn> columns, Destination out) {
        this.columns = columns;
        this.out = out;
    }

    @Override
    public void finish() throws IOException {
        out.finish();
    }

    @Override
    public final void close() throws IOException {
        out.close();
    }
}

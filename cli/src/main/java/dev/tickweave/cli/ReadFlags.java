package dev.tickweave.cli;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.ContractSize;
import dev.tickweave.recordings.InstrumentLists;
import dev.tickweave.recordings.MarketOptions;
import dev.tickweave.recordings.ReadOptions;
import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.recordings.text.Spelling.DateOrder;
import dev.tickweave.recordings.text.Spelling.DecimalMark;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of every subcommand that reads files. */
public final class ReadFlags {
    @Option(
            names = "--symbol",
            paramLabel = "SYMBOL",
            description = "The symbol of trades or candles whose file names none.")
    @Nullable
    String symbol;

    @Option(
            names = "--venue",
            paramLabel = "VENUE",
            description = "The venue of trades or candles whose file names none, such as binance-futures.")
    @Nullable
    String venue;

    @Option(
            names = "--ids",
            paramLabel = "consecutive|rising|opaque",
            description = "What the ids of trades show, where their venue does not say.")
    @Nullable
    String ids;

    @Option(
            names = "--contract-size",
            paramLabel = "SIZE",
            description = "What one contract stands for, where that is not known: 0.01 of the base asset, or 100USD.")
    @Nullable
    String contractSize;

    @Option(names = "--series", paramLabel = "ID", description = "The series of FRED values whose file names none.")
    @Nullable
    String series;

    @Option(
            names = "--width",
            paramLabel = "WIDTH",
            description = "The width of candles whose file does not show it, such as 5m.")
    @Nullable
    String width;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            converter = Encoding.class,
            description = "The code page of text that is not Unicode, such as windows-1251.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy",
            converter = Order.class,
            description = "Whether 01/02/2024 has the day or the month first.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--decimal-mark",
            paramLabel = "point|comma",
            converter = Mark.class,
            description = "Which of 1.234 and 1,234 is a fraction.")
    @Nullable
    DecimalMark decimalMark;

    /** For reading these files together. */
    public ReadOptions toOptions(List<Path> files) {
        if (venue != null && !venue.matches("[\\w.-]{1,64}")) {
            throw Failure.ofUsage(
                    "--venue " + RefusedException.quote(venue) + " is not a name such as kraken or binance-futures");
        }
        MarketOptions market = new MarketOptions(
                venue,
                ids == null
                        ? null
                        : Labels.parse("--ids", ids, new IdKind[] {IdKind.CONSECUTIVE, IdKind.RISING, IdKind.OPAQUE}),
                contractSize == null ? null : ContractSize.parse("--contract-size", contractSize),
                InstrumentLists.among(files));
        return new ReadOptions(
                symbol,
                series,
                width == null ? null : Width.parse("--width", width),
                new Spelling(encoding, dateOrder, decimalMark),
                market);
    }

    private static <E extends Enum<E>> E choice(String text, E[] choices) {
        try {
            return Labels.parse("the value", text, choices);
        } catch (RefusedException e) {
            throw new TypeConversionException(e.reason());
        }
    }

    static final class Encoding implements ITypeConverter<Charset> {
        @Override
        public Charset convert(String text) {
            try {
                return Charset.forName(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(
                        RefusedException.quote(text) + " is not an encoding such as windows-1251 or Shift_JIS");
            }
        }
    }

    static final class Order implements ITypeConverter<DateOrder> {
        @Override
        public DateOrder convert(String text) {
            return choice(text, DateOrder.values());
        }
    }

    static final class Mark implements ITypeConverter<DecimalMark> {
        @Override
        public DecimalMark convert(String text) {
            return choice(text, DecimalMark.values());
        }
    }
}

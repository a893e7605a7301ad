package dev.tickweave.venues.yahoo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Times;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads Yahoo's quotes, from a socket or a recording. Every method throws a {@link RefusedException} for damaged input,
 * and gives nothing for sound input that holds no quote.
 */
public final class YahooFrames {
    public static final String VENUE = "yahoo";

    // The tags of the PricingData fields that we keep. The sizes in the others are turnover, not quantities.
    private static final int ID = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
    private static final int PRICE = 2 << 3 | WireFormat.WIRETYPE_FIXED32;
    private static final int TIME = 3 << 3 | WireFormat.WIRETYPE_VARINT;
    private static final int QUOTE_TYPE = 6 << 3 | WireFormat.WIRETYPE_VARINT;
    private static final int HEARTBEAT_TYPE = 7;
    private static final int FLOAT_DIGITS = 9;

    /** A message starts with its symbol, field 1. */
    private static final Pattern MESSAGE = Pattern.compile("C[g-j][A-Za-z0-9+/]{14,}={0,2}");

    private YahooFrames() {}

    /** Whether this text looks like a bare message. */
    public static boolean isMessage(String text) {
        return MESSAGE.matcher(text).matches();
    }

    /** Reads either framing: bare base64, or {@code {"type":"pricing","message":"<base64>"}}. */
    public static Optional<Quote> parse(String frame, Origin origin) {
        String text = frame.strip();
        return text.startsWith("{") ? parse(Json.readObject(text.getBytes(UTF_8)), origin) : decode(text, origin);
    }

    public static Optional<Quote> parse(JsonNode envelope, Origin origin) {
        Fields fields = new Fields(envelope);
        return fields.text("type").equals("pricing") ? decode(fields.text("message"), origin) : Optional.empty();
    }

    private static Optional<Quote> decode(String base64, Origin origin) {
        if (base64.length() > Json.MAX_RECORD_BYTES) {
            throw Refusal.TOO_LARGE.because(
                    "the frame has " + base64.length() + " characters; the limit is " + Json.MAX_RECORD_BYTES);
        }
        try {
            return pricingData(CodedInputStream.newInstance(Base64.getDecoder().decode(base64)), origin);
        } catch (IllegalArgumentException e) {
            throw Refusal.BAD_VALUE.because("the frame " + RefusedException.quote(base64) + " is not base64");
        } catch (IOException e) {
            throw Refusal.BAD_VALUE.because(
                    "the frame " + RefusedException.quote(base64) + " is not a whole Yahoo pricing message");
        }
    }

    private static Optional<Quote> pricingData(CodedInputStream in, Origin origin) throws IOException {
        String symbol = "";
        float price = 0;
        long timeMillis = 0;
        int quoteType = 0;
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            switch (tag) {
                case ID -> symbol = new String(in.readByteArray(), UTF_8);
                case PRICE -> price = in.readFloat();
                case TIME -> timeMillis = in.readSInt64();
                case QUOTE_TYPE -> quoteType = in.readInt32();
                default -> {
                    if (!in.skipField(tag)) {
                        throw new IOException("A group ends that never began");
                    }
                }
            }
        }
        if (quoteType == HEARTBEAT_TYPE) {
            return Optional.empty();
        }
        return Optional.of(new Quote(
                new Instrument(VENUE, symbol), shortestDecimal(price), Times.fromEpoch("time", timeMillis), origin));
    }

    /** The fewest digits that give this float back. {@code Float.toString} promises that only from Java 19. */
    static BigDecimal shortestDecimal(float price) {
        if (!Float.isFinite(price)) {
            throw Refusal.BAD_VALUE.because("price " + price + " is not a number");
        }
        BigDecimal exact = new BigDecimal((double) price);
        BigDecimal shortest = exact;
        for (int digits = 1; digits <= FLOAT_DIGITS; digits++) {
            shortest = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (Float.parseFloat(shortest.toString()) == price) {
                break;
            }
        }
        return Decimals.storable("price", shortest);
    }
}

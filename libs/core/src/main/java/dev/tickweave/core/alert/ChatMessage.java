package dev.tickweave.core.alert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** An alert in words, for Slack, Discord and Telegram. No text from the alert can become a mention, a link or markup. */
public final class ChatMessage {
    private static final int MOST_HEADLINES = 5;
    private static final int LONGEST_LINE = 240;
    private static final int LONGEST_TITLE = 140;
    private static final int LONGEST_SOURCE = 40;
    private static final int SLACK_LIMIT = 3_000;
    private static final int DISCORD_LIMIT = 2_000;
    private static final int TELEGRAM_LIMIT = 4_096;
    private static final int DISCORD_SUPPRESS_EMBEDS = 4;
    private static final String ZERO_WIDTH_SPACE = "\u200B";

    private final String title;
    private final List<String> lines = new ArrayList<>();

    /** Takes an alert's row, as JSON. */
    public ChatMessage(JsonNode alert) {
        String kind = alert.path("alert_type").asText("alert").replace('_', ' ');
        String venue = alert.path("venue").asText("");
        title = plain(
                kind.substring(0, Math.min(1, kind.length())).toUpperCase(Locale.ROOT)
                        + kind.substring(Math.min(1, kind.length())) + ", "
                        + alert.path("symbol").asText("")
                        + (venue.isEmpty() ? "" : " on " + venue),
                LONGEST_TITLE);

        JsonNode evidence = alert.path("evidence");
        if (evidence.hasNonNull("summary")) {
            lines.add(plain(evidence.path("summary").asText(), LONGEST_LINE));
        }
        JsonNode price = alert.path("price");
        lines.add("At " + alert.path("event_time").asText()
                + (price.isNumber() ? ", price " + Decimals.toPlain(price.decimalValue()) : ""));

        Set<String> stories = new HashSet<>();
        List<JsonNode> headlines = evidence.path("headlines")
                .valueStream()
                .sorted(Comparator.comparing(
                                (JsonNode headline) -> headline.path("known_at").asText(""))
                        .reversed())
                .filter(headline -> !headline.hasNonNull("story_id")
                        || stories.add(headline.path("story_id").asText()))
                .toList();
        // The summary of an alert on a headline alone has given it already.
        if (alert.hasNonNull("venue") || !evidence.has("headline")) {
            addHeadlines(headlines);
        } else if (evidence.path("headline").hasNonNull("source")) {
            lines.add("Reported by "
                    + plain(evidence.path("headline").path("source").asText(), LONGEST_SOURCE));
        }
    }

    private void addHeadlines(List<JsonNode> headlines) {
        if (!headlines.isEmpty()) {
            lines.add("Headlines known before it, newest first:");
        }
        headlines.stream().limit(MOST_HEADLINES).forEach(headline -> lines.add(describe(headline)));
        if (headlines.size() > MOST_HEADLINES) {
            lines.add("and " + (headlines.size() - MOST_HEADLINES) + " more");
        }
    }

    /** Slack shows {@code plain_text} as it is, apart from its three escapes. {@code text} is for notifications. */
    public ObjectNode forSlack() {
        String body = slackText(String.join("\n", lines));
        ObjectNode message = Json.object()
                .put("text", slackText(title) + "\n" + body)
                .put("mrkdwn", false)
                .put("unfurl_links", false)
                .put("unfurl_media", false);
        ArrayNode blocks = message.putArray("blocks");
        blocks.addObject().put("type", "header").set("text", plainText(shortened(slackText(title), LONGEST_TITLE)));
        blocks.addObject().put("type", "section").set("text", plainText(shortened(body, SLACK_LIMIT)));
        return message;
    }

    public ObjectNode forDiscord() {
        String content = "**" + discordText(title) + "**\n" + discordText(String.join("\n", lines));
        ObjectNode message =
                Json.object().put("content", shortened(content, DISCORD_LIMIT)).put("flags", DISCORD_SUPPRESS_EMBEDS);
        message.putObject("allowed_mentions").putArray("parse");
        return message;
    }

    /** With no {@code parse_mode}, Telegram reads no markup. It still makes links of commands, tags and bare domains. */
    public ObjectNode forTelegram(String chatId) {
        String text = (title + "\n" + String.join("\n", lines))
                .replaceAll("(?<![\\p{L}\\d])/(?=\\w)|[#$.](?=\\p{L})", "$0" + ZERO_WIDTH_SPACE);
        ObjectNode message = Json.object().put("chat_id", chatId).put("text", shortened(text, TELEGRAM_LIMIT));
        message.putObject("link_preview_options").put("is_disabled", true);
        return message;
    }

    private static String describe(JsonNode headline) {
        List<String> notes = new ArrayList<>();
        if (headline.hasNonNull("source")) {
            notes.add(plain(headline.path("source").asText(), LONGEST_SOURCE));
        }
        if (headline.path("sentiment").isNumber()) {
            notes.add(String.format(
                    Locale.ROOT, "sentiment %+.2f", headline.path("sentiment").asDouble()));
        }
        return "• " + plain(headline.path("title").asText(""), LONGEST_LINE)
                + (notes.isEmpty() ? "" : " (" + String.join(", ", notes) + ")");
    }

    /** One line, without characters that change the direction of text, and with mentions and addresses broken up. */
    private static String plain(String text, int longest) {
        String line = text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+", " ").strip();
        return shortened(line, longest)
                .replace("@", "@" + ZERO_WIDTH_SPACE)
                .replace("://", ":" + ZERO_WIDTH_SPACE + "//");
    }

    private static String shortened(String text, int longest) {
        if (text.length() <= longest) {
            return text;
        }
        int end = Character.isHighSurrogate(text.charAt(longest - 2)) ? longest - 2 : longest - 1;
        return text.substring(0, end) + "…";
    }

    private static ObjectNode plainText(String text) {
        return Json.object().put("type", "plain_text").put("text", text).put("emoji", false);
    }

    private static String slackText(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    private static String discordText(String text) {
        return text.replaceAll("(?m)[\\\\*_~`|<>#\\[\\]]|^-", "\\\\$0");
    }
}

package dev.tickweave.sink.webhook;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** The Bot API's own pace, and what its error replies say. */
final class Telegram {
    private static final Pattern RETRY_AFTER = Pattern.compile("\"retry_after\"\\s*:\\s*(\\d{1,9})");
    private static final Pattern OF_THE_CHAT = Pattern.compile(
            "chat not found|migrate_to_chat_id|rights|PEER_ID_INVALID|CHAT_|TOPIC_CLOSED|thread not found");

    private Telegram() {}

    /** A bot may send a message a second to a person, and 20 a minute to a group or channel. */
    static Duration gap(String chatId) {
        return Duration.ofSeconds(Character.isDigit(chatId.charAt(0)) ? 1 : 3);
    }

    static Optional<String> retryAfter(String reply) {
        return RETRY_AFTER.matcher(reply).results().map(found -> found.group(1)).findFirst();
    }

    /** Telegram answers 400 for a chat that the bot cannot write to, as it does for a message that it cannot take. */
    static boolean faultsTheChat(String reply) {
        return OF_THE_CHAT.matcher(reply).find();
    }
}

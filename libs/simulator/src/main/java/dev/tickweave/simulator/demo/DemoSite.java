package dev.tickweave.simulator.demo;

import dev.tickweave.core.time.Micros;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import java.time.Clock;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.stream.Collectors;

/** Serves the newsroom as RSS 2.0, and the economy as FRED's CSV download. */
record DemoSite(Newsroom newsroom, DemoEconomy economy, Clock clock) implements Handler<HttpServerRequest> {
    static final String FEED = "/rss.xml";

    private static final long FEED_SPAN = Micros.HOUR;

    @Override
    public void handle(HttpServerRequest request) {
        long now = Micros.now(clock);
        String series = request.getParam("id", "");
        if (request.path().equals(FEED)) {
            request.response()
                    .putHeader("Content-Type", "application/rss+xml; charset=utf-8")
                    .end(feed(now));
        } else if (request.path().equals("/graph/fredgraph.csv")
                && economy.indicators().contains(series)) {
            request.response()
                    .putHeader("Content-Type", "application/csv")
                    .putHeader("Content-Disposition", "attachment; filename=\"" + series + ".csv\"")
                    .end(csv(series, now));
        } else {
            request.response().setStatusCode(404).end();
        }
    }

    private String feed(long nowMicros) {
        String items = newsroom.between(nowMicros - FEED_SPAN, nowMicros).stream()
                .sorted(Comparator.comparingLong(DemoHeadline::publishedMicros).reversed())
                .map(DemoSite::item)
                .collect(Collectors.joining());
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <rss version="2.0"><channel>
                <title>%s</title><link>%s</link><description>Made-up headlines</description>
                %s</channel></rss>
                """.formatted(DemoHeadline.OUTLET, DemoHeadline.SITE, items);
    }

    private static String item(DemoHeadline story) {
        String published = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                Micros.toInstant(story.publishedMicros()).atOffset(ZoneOffset.UTC));
        return """
                <item><title><![CDATA[%s]]></title><link>%s</link><guid>%s</guid>
                <description>%s</description><pubDate>%s</pubDate></item>
                """.formatted(story.title(), story.link(), story.link(), DemoHeadline.DESCRIPTION, published);
    }

    private String csv(String series, long nowMicros) {
        return economy.known(series, nowMicros).stream()
                .map(value -> value.date() + "," + value.value().toPlainString() + "\n")
                .collect(Collectors.joining("", "observation_date," + series + "\n", ""));
    }
}

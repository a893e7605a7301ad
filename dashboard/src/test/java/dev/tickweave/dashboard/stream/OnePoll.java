package dev.tickweave.dashboard.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.dashboard.overview.PipelineStatus;
import dev.tickweave.dashboard.warehouse.Warehouse;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;

/** Lets tests in other packages see the stream's queries. */
public final class OnePoll {
    private OnePoll() {}

    public static void of(Warehouse warehouse) {
        ChangePoller poller =
                new ChangePoller(warehouse, new PipelineStatus(warehouse, Clock.systemUTC(), false, Optional.empty()));
        poller.add(new Subscriber() {
            @Override
            public Map<String, String> wanted() {
                return Map.of();
            }

            @Override
            public boolean offer(String frames) {
                assertThat(frames).contains("event: candle", "\"database\":\"ready\"");
                return true;
            }
        });
        poller.poll();
    }
}

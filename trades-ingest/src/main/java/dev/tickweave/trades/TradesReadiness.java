package dev.tickweave.trades;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.transport.ChannelSendBuffer;
import jakarta.inject.Singleton;
import java.util.OptionalLong;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Ready while Kafka takes our records. A failing source shows in the data, as restarting us would not mend it. */
@Readiness
@Singleton
final class TradesReadiness implements HealthCheck {
    private final Recorders recorders;
    private final ChannelSendBuffer sendBuffer;

    TradesReadiness(Recorders recorders, ChannelSendBuffer sendBuffer) {
        this.recorders = recorders;
        this.sendBuffer = sendBuffer;
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder response = HealthCheckResponse.named("sources");
        for (SourceStatus status : recorders.statuses()) {
            String detail = status.detail() == null ? "" : ": " + status.detail();
            response.withData(
                    status.source(),
                    Labels.of(status.state()) + " since " + Micros.toIso(status.sinceMicros()) + detail);
        }
        OptionalLong stalled = sendBuffer.stalledSinceMicros();
        stalled.ifPresent(since -> response.withData("kafka", "has taken no record since " + Micros.toIso(since)));
        return response.status(stalled.isEmpty()).build();
    }
}

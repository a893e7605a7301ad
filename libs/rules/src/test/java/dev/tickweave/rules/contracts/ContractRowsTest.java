package dev.tickweave.rules.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.InstrumentListed;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.Rig;
import dev.tickweave.venues.Venues;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ContractRowsTest {
    private static final Instrument SWAP = new Instrument("okx", "BTC-USD-SWAP");

    @Test
    void rowHoldsOnlyWhatWasKnownAtItsTimeInAnyOrder() {
        List<Signal> signals = new ArrayList<>(List.of(
                mark(10, "100"),
                mark(60, "101"),
                mark(60.001, "102"),
                mark(900, "103"),
                DerivativeValues.ofOpenInterest(SWAP, Events.at(30), new BigDecimal("7"))));
        Random random = new Random(5);
        for (int round = 0; round < 10; round++) {
            Collections.shuffle(signals, random);
            Rig rig = new Rig();
            signals.forEach(signal -> rig.signal(signal).restart().signal(signal));

            assertThat(rig.rows.of(Tables.DERIVATIVES, "time mark_price open_interest"))
                    .containsExactlyInAnyOrder(
                            Events.at(60) + " 101 7", Events.at(120) + " 102 7", Events.at(900) + " 103 null");
        }
    }

    @Test
    void fundingAndLiquidationsAreStoredOnceButTwinsStayTwo() {
        Rig rig = new Rig();
        for (int late : new int[] {0, 14}) {
            rig.signal(new FundingSettled(SWAP, Events.T0 + late * Micros.MILLI, new BigDecimal("0.0001")));
            IntStream.of(0, 1)
                    .forEach(occurrence -> rig.signal(new Liquidation(
                            SWAP,
                            Events.T0,
                            Liquidation.PositionSide.LONG,
                            BigDecimal.TEN,
                            BigDecimal.ONE,
                            occurrence)));
        }

        assertThat(rig.rows.of(Tables.FUNDING, "funding_time rate")).containsExactly(Events.T0 + " 0.0001");
        assertThat(rig.rows.of(Tables.LIQUIDATIONS, "position price quantity"))
                .containsExactly("long 10 1", "long 10 1");
    }

    @Test
    void theVenuesListOutranksItsNamingRules() {
        Rig rig = new Rig().signal(mark(1, "100"));
        String columns = "asset base quote kind contract_size inverse";
        assertThat(rig.rows.of(Tables.INSTRUMENTS, columns)).containsExactly("BTC BTC USD perpetual 100 true");

        rig.signal(new InstrumentListed(Venues.describe(SWAP).withContract(BigDecimal.TEN, true), Events.T0))
                .restart()
                .signal(mark(2, "100"));

        assertThat(rig.rows.of(Tables.INSTRUMENTS, columns)).containsExactly("BTC BTC USD perpetual 10 true");
    }

    private static DerivativeValues mark(double seconds, String price) {
        return new DerivativeValues(SWAP, Events.at(seconds), new BigDecimal(price), null, null, null, null);
    }
}

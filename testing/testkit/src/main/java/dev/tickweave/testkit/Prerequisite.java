package dev.tickweave.testkit;

import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Skips a test whose prerequisite is absent, or fails it when TICKWEAVE_REQUIRE_ALL is true. */
public final class Prerequisite {
    private Prerequisite() {}

    public static void require(boolean present, String whatIsMissing) {
        if (Boolean.parseBoolean(System.getenv("TICKWEAVE_REQUIRE_ALL"))) {
            Assertions.assertTrue(present, whatIsMissing + ", and TICKWEAVE_REQUIRE_ALL is set");
        }
        Assumptions.assumeTrue(present, whatIsMissing);
    }
}

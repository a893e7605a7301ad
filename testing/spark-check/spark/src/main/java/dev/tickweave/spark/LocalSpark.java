package dev.tickweave.spark;

import org.apache.spark.sql.SparkSession;

/** Spark on two threads and on loopback only, in UTC. */
final class LocalSpark {
    private LocalSpark() {}

    static SparkSession.Builder builder() {
        return SparkSession.builder()
                .master("local[2]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .config("spark.log.level", "WARN")
                .config("spark.sql.session.timeZone", "UTC");
    }
}

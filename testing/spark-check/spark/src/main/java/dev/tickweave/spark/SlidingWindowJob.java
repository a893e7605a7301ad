package dev.tickweave.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.window;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/**
 * The trending example's 24-hour rollup in Structured Streaming, over a folder of JSON Lines files. It has no rank,
 * which a streaming query cannot compute, and its rows go nowhere.
 */
public final class SlidingWindowJob {
    private SlidingWindowJob() {}

    /** Takes the input and checkpoint folders. Prints the records read, the seconds and the CPU seconds. */
    public static void main(String[] args) throws TimeoutException, StreamingQueryException {
        try (SparkSession spark =
                LocalSpark.builder().config("spark.sql.shuffle.partitions", 2).getOrCreate()) {
            long began = System.nanoTime();
            Duration cpuBefore = cpu();
            StreamingQuery query = spark.readStream()
                    .schema("topic STRING, user_id LONG, movie_id LONG, timestamp LONG")
                    .option("maxFilesPerTrigger", 2)
                    .json(args[0])
                    .where("user_id IS NOT NULL AND movie_id IS NOT NULL")
                    .withColumn("time", expr("timestamp_seconds(timestamp)"))
                    .withWatermark("time", "26 hours")
                    .groupBy(window(col("time"), "24 hours", "1 hour"), col("movie_id"))
                    .agg(
                            expr("count_if(topic = 'events_views') AS views"),
                            expr("count_if(topic = 'events_clicks') AS clicks"))
                    .withColumn("trending_score", expr("views + 2 * clicks"))
                    .writeStream()
                    .format("noop")
                    .option("checkpointLocation", args[1])
                    .trigger(Trigger.AvailableNow())
                    .start();
            query.awaitTermination();
            long records = Arrays.stream(query.recentProgress())
                    .mapToLong(progress -> progress.numInputRows())
                    .sum();
            System.out.println(records + " " + (System.nanoTime() - began) / 1e9 + " "
                    + cpu().minus(cpuBefore).toMillis() / 1e3);
        }
    }

    private static Duration cpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }
}

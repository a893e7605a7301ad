package dev.tickweave.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs each line of its input as Spark SQL, and prints the first column of each row and then an empty line. */
public final class SqlLines {
    private SqlLines() {}

    public static void main(String[] args) throws IOException {
        PrintStream out = new PrintStream(System.out, false, UTF_8);
        System.setOut(System.err);
        try (SparkSession spark = LocalSpark.builder()
                        .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
                        .config("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
                        // The tables are tiny, so planning and compiling are all that takes time.
                        .config("spark.sql.shuffle.partitions", 1)
                        .config("spark.sql.adaptive.enabled", false)
                        .config("spark.databricks.delta.snapshotPartitions", 1)
                        .getOrCreate();
                BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            for (String sql = in.readLine(); sql != null; sql = in.readLine()) {
                for (Row row : spark.sql(sql).collectAsList()) {
                    out.println(row.get(0));
                }
                out.println();
                out.flush();
            }
        }
    }
}

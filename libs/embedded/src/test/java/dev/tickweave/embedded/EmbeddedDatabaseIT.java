package dev.tickweave.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedDatabaseIT {
    @Test
    void rowsSurviveAKilledServerWhoseProcessIdWasReused(@TempDir Path temp) throws Exception {
        Path folder = temp.resolve("market data");
        int port = Loopback.freePort();
        try (var database = EmbeddedDatabase.start(folder, port);
                Connection connection = database.connect(EmbeddedDatabase.DATABASE)) {
            connection.createStatement().execute("CREATE TABLE kept AS SELECT '₿ up' AS title");
            assertThatThrownBy(() -> DriverManager.getConnection(
                            "jdbc:postgresql://127.0.0.1:" + port + "/tickweave", EmbeddedDatabase.USER, "guess"))
                    .isInstanceOf(SQLException.class)
                    .hasMessageContaining("password authentication failed");
            database.process().destroyForcibly().waitFor();
        }
        Path pidFile = folder.resolve("data/postmaster.pid");
        List<String> stale = new ArrayList<>(Files.readAllLines(pidFile));
        stale.set(0, "1");
        Files.write(pidFile, stale);

        try (var database = EmbeddedDatabase.start(folder, port);
                Connection connection = database.connect(EmbeddedDatabase.DATABASE);
                ResultSet row = connection
                        .createStatement()
                        .executeQuery("SELECT title, length(title), current_setting('fsync') FROM kept")) {
            assertThat(row.next()).isTrue();
            assertThat(List.of(row.getString(1), row.getString(2), row.getString(3)))
                    .containsExactly("₿ up", "4", "on");
        }
    }

    @ParameterizedTest
    @CsvSource({"Linux,amd64", "Linux,aarch64", "Mac OS X,x86_64", "Mac OS X,aarch64"})
    void programsAreIncludedFor(String system, String processor) {
        assertThat(getClass().getResource("/" + PostgresBinaries.archiveName(system, processor) + ".txz"))
                .isNotNull();
    }
}

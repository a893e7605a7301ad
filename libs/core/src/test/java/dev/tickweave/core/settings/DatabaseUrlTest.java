package dev.tickweave.core.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseUrlTest {
    @Test
    void escapesAreDecodedAndNoCredentialReachesAnAddress() {
        DatabaseUrl url = DatabaseUrl.parse("postgres://me%40corp:p%2Fa+s@s:w@my_db:5433/tick%20weave");

        assertThat(url)
                .isEqualTo(new DatabaseUrl(
                        "my_db", 5433, "tick weave", "me@corp", "p/a+s@s:w", DatabaseUrl.Tls.PREFER, null, false));
        assertThat(url.jdbcUrl()).isEqualTo("jdbc:postgresql://my_db:5433/tick+weave");
        assertThat(url).hasToString("PostgreSQL at my_db:5433/tick weave");
    }

    @Test
    void jdbcFormAndIpv6AreRead() {
        DatabaseUrl url = DatabaseUrl.parse("jdbc:postgresql://[::1]/db?user=me&password=pw&sslmode=verify-full");

        assertThat(url)
                .isEqualTo(new DatabaseUrl("::1", 5432, "db", "me", "pw", DatabaseUrl.Tls.VERIFY_FULL, null, false));
        assertThat(url.jdbcUrl()).isEqualTo("jdbc:postgresql://[::1]:5432/db");
    }

    @ParameterizedTest
    @CsvSource({
        "aws-0-eu-west-1.pooler.supabase.com:6543/postgres, REQUIRE, true",
        "aws-0-eu-west-1.pooler.supabase.com:5432/postgres, REQUIRE, false",
        "host:7000/db?pgbouncer=true, PREFER, true",
        "host:6432/db?pgbouncer=false&sslmode=disable, DISABLE, false"
    })
    void tlsAndPoolingFollowTheAddressUnlessStated(String rest, DatabaseUrl.Tls tls, boolean pooled) {
        DatabaseUrl url = DatabaseUrl.parse("postgresql://postgres.ref:pw@" + rest);

        assertThat(url.tls()).isEqualTo(tls);
        assertThat(url.transactionPooler()).isEqualTo(pooled);
        assertThat(url.jdbcProperties().containsKey("prepareThreshold")).isEqualTo(pooled);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mysql://me:hunter2@host/db",
                "postgresql://me:hunter2/x@host/db",
                "postgresql://me:12?hunter2@host/db",
                "postgresql://me:hunter2%@host/db",
                "postgresql://me:hunter2@host:99999/db",
                "postgresql://:hunter2@host/db",
                "postgresql://me:hunter2@host/db?sslmode=yes",
                "postgresql://me:hunter2@host/db?sslrootcert=no-such-file"
            })
    void wrongAddressIsNamedWithoutItsPassword(String text) {
        assertThatThrownBy(() -> DatabaseUrl.parse(text))
                .isInstanceOf(SettingException.class)
                .hasMessageStartingWith("DATABASE_URL ")
                .hasMessageNotContaining("hunter2");
    }
}

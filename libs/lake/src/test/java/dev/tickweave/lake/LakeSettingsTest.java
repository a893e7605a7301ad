package dev.tickweave.lake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LakeSettingsTest {
    private static LakeSettings parse(String variables) {
        Map<String, String> values = new HashMap<>();
        for (String variable : variables.split(" ", -1)) {
            values.put(variable.substring(0, variable.indexOf('=')), variable.substring(variable.indexOf('=') + 1));
        }
        return LakeSettings.from(new Settings(values));
    }

    @ParameterizedTest
    @CsvSource({
        "LAKEHOUSE_PATH=/srv/a/../lake, /srv/lake, PT5S",
        "LAKEHOUSE_PATH=file:///srv/lake TICKWEAVE_LAKE_COMMIT_INTERVAL=500ms, /srv/lake, PT0.5S",
        "LAKEHOUSE_PATH=s3://bucket, s3://bucket/, PT30S",
        "LAKEHOUSE_PATH=s3a://bucket/a/b/, s3://bucket/a/b/, PT30S",
        "LAKEHOUSE_PATH=gs://bucket/a AWS_ACCESS_KEY_ID=a AWS_SECRET_ACCESS_KEY=b, gs://bucket/a/, PT30S",
        "LAKEHOUSE_PATH=s3://bucket/a AWS_ENDPOINT_URL_S3=https://storage.googleapis.com AWS_ACCESS_KEY_ID=a"
                + " AWS_SECRET_ACCESS_KEY=b, gs://bucket/a/, PT30S"
    })
    void aPlaceIsRecognisedByItsAddress(String variables, String location, Duration interval) {
        LakeSettings settings = parse(variables);

        assertThat(settings.location()).isEqualTo(location);
        assertThat(settings.commitInterval()).isEqualTo(interval);
    }

    @ParameterizedTest
    @CsvSource({
        "STORAGE_FORMAT=orc, STORAGE_FORMAT",
        "TICKWEAVE_LAKE_COMMIT_INTERVAL=2h, at most 30m",
        "LAKEHOUSE_PATH=abfss://container/lake, LAKEHOUSE_PATH",
        "LAKEHOUSE_PATH=s3://id:hush@bucket/lake, LAKEHOUSE_PATH",
        "LAKEHOUSE_PATH=gs://bucket/lake, HMAC key",
        "LAKEHOUSE_PATH=s3://bucket AWS_SECRET_ACCESS_KEY=hush, set together",
        "LAKEHOUSE_PATH=s3://bucket AWS_ENDPOINT_URL=http://id:hush@127.0.0.1, AWS_ENDPOINT_URL"
    })
    void aWrongSettingIsNamedWithoutItsSecret(String variables, String named) {
        assertThatThrownBy(() -> parse(variables))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(named)
                .hasMessageNotContaining("hush");
    }
}

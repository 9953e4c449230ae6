package dev.kedge.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SettingsTest {
    @Test
    void sizesItsMemoryWithinCaps() {
        List<String> buffers = new ArrayList<>();
        for (long megabytes : new long[] {128, 8192, 1 << 20}) {
            Settings.tuning(megabytes, 100_000, 2)
                    .lines()
                    .filter(line -> line.startsWith("shared_buffers"))
                    .forEach(buffers::add);
        }

        assertThat(buffers)
                .containsExactly("shared_buffers = 32MB", "shared_buffers = 2048MB", "shared_buffers = 8192MB");
    }

    @Test
    void sizesItsLogByTheFreeDisk() {
        assertThat(Settings.tuning(8192, 2_000, 2)).contains("max_wal_size = 1024MB");
        assertThat(Settings.tuning(8192, 80_000, 2)).contains("max_wal_size = 10000MB");
        assertThat(Settings.tuning(8192, 1_000_000, 2)).contains("max_wal_size = 32768MB");
    }
}

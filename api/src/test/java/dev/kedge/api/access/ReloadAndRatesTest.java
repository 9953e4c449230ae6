package dev.kedge.api.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.query.access.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadAndRatesTest {
    @Test
    void aFileCaughtHalfWrittenIsNotTaken(@TempDir Path folder) throws IOException {
        Path path = Files.writeString(folder.resolve("rules"), "keys: []");
        AccessFile file = AccessFile.read(path);
        Files.writeString(path, "anonymous:\n  requestsPerSecond: 1\n");
        file.reload();
        assertThat(file.rules().anonymous()).isNull();
        Files.writeString(path, "  hide: {policies: []}\n", StandardOpenOption.APPEND);
        file.reload();
        file.reload();
        assertThat(file.rules().anonymous().scope().limitsAssets()).isTrue();
    }

    @Test
    void eachNetworkHasItsOwnBucketAndTheirNumberIsBounded() {
        RateLimits limits = new RateLimits();
        Rules.Grant slow = new Rules.Grant(null, Scope.EVERYTHING, 0.001, false);
        limits.take(slow, "[2001:db8:0:1:0:0:0:1]");
        limits.take(slow, "[2001:db8:0:2:0:0:0:1]");
        assertThatThrownBy(() -> limits.take(slow, "[2001:db8:0:1:0:0:0:2]"))
                .hasMessageContaining("0.001 requests per second");
        IntStream.range(0, 2 * RateLimits.MAX_BUCKETS).forEach(i -> limits.take(slow, "client-" + i));
        assertThat(limits.addressesKept()).isEqualTo(RateLimits.MAX_BUCKETS);
    }
}

package dev.kedge.api.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.query.access.Scope;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimitsTest {
    @Test
    void eachNetworkHasItsOwnBucketAndTheirNumberIsBounded() {
        RateLimits limits = new RateLimits();
        Rules.Grant slow = new Rules.Grant(null, Scope.EVERYTHING, 0.001, false, false);
        limits.take(slow, "[2001:db8:0:1:0:0:0:1]");
        limits.take(slow, "[2001:db8:0:2:0:0:0:1]");
        assertThatThrownBy(() -> limits.take(slow, "[2001:db8:0:1:0:0:0:2]"))
                .hasMessageContaining("0.001 requests per second");
        IntStream.range(0, 2 * RateLimits.MAX_BUCKETS).forEach(i -> limits.take(slow, "client-" + i));
        assertThat(limits.addressesKept()).isEqualTo(RateLimits.MAX_BUCKETS);
    }
}

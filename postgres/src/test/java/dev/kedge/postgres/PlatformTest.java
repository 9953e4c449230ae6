package dev.kedge.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlatformTest {
    @ParameterizedTest
    @CsvSource({
        "Linux,amd64,linux-amd64",
        "Linux,aarch64,linux-arm64v8",
        "Mac OS X,x86_64,darwin-amd64",
        "Mac OS X,aarch64,darwin-arm64v8"
    })
    void itIsNamedAsItsPackageIs(String os, String arch, String name) {
        assertThat(Platform.of(os, arch)).hasToString(name);
    }

    @Test
    void oneWithoutAPackageIsToldToUseItsOwnServer() {
        assertThatThrownBy(() -> Platform.of("FreeBSD", "amd64"))
                .hasMessageContainingAll("FreeBSD on amd64", "--db-url");
    }

    @Test
    void onlyLinuxNeedsGlibc(@TempDir Path withoutGlibc) {
        assertThatThrownBy(() -> Platform.LINUX_AMD64.requireLoader(withoutGlibc))
                .hasMessageContainingAll("glibc", "/lib64/ld-linux-x86-64.so.2", "--db-url");
        assertThatNoException().isThrownBy(() -> Platform.DARWIN_ARM64V8.requireLoader(withoutGlibc));
    }
}

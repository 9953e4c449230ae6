package dev.kedge.api.access;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.access.Scope;
import dev.kedge.query.access.Viewer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AccessFileTest {
    private static final String SECRET = ApiKey.generate();
    private static final String DIGITS = "0123456789".repeat(5) + "e12345";
    private static final String RULES =
            """
            # Café
            anonymous:
              hide: {policies: [%s, %s], assets: [%s], credentials: [%s]}
            keys:
              - name: 007
                sha256: %s
                allow:
                  credentials:
                    - %s
            """.formatted(policy(1), DIGITS, asset(2, "a").fingerprint(), reward(2), ApiKey.sha256(SECRET), key(3));

    @TempDir
    Path folder;

    static Stream<byte[]> sameRules() {
        String json = """
                {
                \t"anonymous":{"hide":{"policies":["%s","%s"],"assets":["%s.61"],"credentials":["%s"]}},
                \t"keys":[{"name":"007","sha256":"%s","allow":{"credentials":["%s"]}}]
                }""".formatted(
                        policy(1),
                        DIGITS,
                        policy(2),
                        key(2),
                        ApiKey.sha256(SECRET),
                        HexFormat.of().formatHex(key(3).hash()));
        String upper = Pattern.compile("[0-9a-z_]{40,}")
                .matcher(RULES)
                .replaceAll(word -> word.group().toUpperCase(Locale.ROOT));
        return Stream.of(
                RULES.getBytes(UTF_8),
                ("\ufeff" + RULES).getBytes(UTF_8),
                ("\ufeff" + RULES.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
                RULES.getBytes(StandardCharsets.UTF_16),
                RULES.getBytes(StandardCharsets.ISO_8859_1),
                upper.getBytes(UTF_8),
                ("---\n" + RULES.strip()).getBytes(UTF_8),
                json.getBytes(UTF_8),
                ("\ufeff" + json).getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("sameRules")
    void readsTheFileAsPeopleSaveIt(byte[] content) throws IOException {
        try (Gate gate =
                new Gate(AccessFile.read(Files.write(folder.resolve("rules"), content)), TrustedProxies.NONE)) {
            Scope anyone = gate.admitWith(null, "127.0.0.1").get().scope();
            assertThat(Stream.of(
                                    asset(1, "x"),
                                    AssetId.parse(DIGITS + ".00").orElseThrow(),
                                    asset(2, "a"),
                                    asset(2, "b"))
                            .map(anyone::shows))
                    .containsExactly(false, false, false, true);
            assertThat(Stream.of(base(1, 2), base(1, 3)).map(address -> anyone.shows(address.credentials())))
                    .containsExactly(false, true);
            Viewer tenant = gate.admitWith("bearer " + SECRET, "127.0.0.1").get();
            assertThat(tenant.key()).isEqualTo("007");
            assertThat(Stream.of(base(1, 2), base(2, 3))
                            .map(address -> tenant.scope().shows(address.credentials())))
                    .containsExactly(false, true);
            assertThat(tenant.scope().shows(asset(1, "x"))).isTrue();
        }
    }

    @Test
    void utf16WithNoByteOrderMarkIsRefusedWithTheRemedy() throws IOException {
        Path file = Files.writeString(folder.resolve("rules"), RULES, StandardCharsets.UTF_16LE);
        assertThatThrownBy(() -> AccessFile.read(file)).hasMessageContainingAll("line 1:", "in UTF-8");
    }

    @Test
    void aListCanBeNamedOnceAndUsedAgain() throws IOException {
        String rules = "anonymous:\n  hide: &both {policies: &scams [&one " + policy(1) + "]}\nkeys:\n"
                + "- {name: a, sha256: " + ApiKey.sha256("a") + ", hide: *both}\n"
                + "- {name: b, sha256: " + ApiKey.sha256("b") + ", hide: {policies: *scams}}\n"
                + "- {name: c, sha256: " + ApiKey.sha256("c") + ", hide: {policies: [*one]}}\n";
        try (Gate gate =
                new Gate(AccessFile.read(Files.writeString(folder.resolve("rules"), rules)), TrustedProxies.NONE)) {
            assertThat(Stream.of("a", "b", "c")
                            .map(key -> gate.admitWith("Bearer " + key, "127.0.0.1")
                                    .get()
                                    .scope()))
                    .allMatch(scope -> !scope.shows(asset(1, "x")) && scope.shows(asset(2, "x")));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
                    ~~ | 1 | the file is empty
                    anonymous:¶  hied: {} | 2 | unknown field `hied`
                    anonymous:¶  hide:¶    policy: [] | 3 | unknown field `policy`
                    anonymous: {}¶hide: {} | 2 | unknown field `hide`
                    anonymous:¶  hide: | 2 | `anonymous.hide` must have fields
                    anonymous:¶  allow: {} | 2 | names nothing
                    anonymous:¶  allow:¶    credentials: | 3 | must be a list
                    anonymous:¶  hide: {}¶  hide: {} | 3 | `hide` twice
                    anonymous: {}¶---¶keys: [] | 2 | not valid YAML
                    anonymous:¶→hide: {} | 2 | indent with spaces
                    anonymous:¶  hide:¶    policies:¶      - POLICY¶      - abcd | 5 | `anonymous.hide.policies[1]` must be a policy id
                    anonymous: {hide: {assets: [POLICY]}} | 1 | Move it to `policies`
                    anonymous: {hide: {credentials: [ADDRESS]}} | 1 | is a whole address
                    anonymous: {requestsPerSecond: 0} | 1 | a number above 0
                    keys:¶  - name: a¶    sha256: SECRET | 3 | and not the key
                    keys:¶  - SECRET | 2 | must have fields
                    keys:¶  - SECRET: a | 2 | unknown field
                    keys:¶  - {name: a, sha256: *SECRET} | 2 | not valid YAML
                    keys:¶  - name: a | 2 | lacks `sha256`
                    keys:¶  - {name: a, sha256: HASH}¶  - {name: b, sha256: HASH} | 3 | an earlier key
                    authorizer: {url: "http://me:SECRET@127.0.0.1/"} | 1 | no user name
                    authorizer: {url: 127.0.0.1} | 1 | http or https
                    """)
    void aMistakeNamesItsLineAndCauseAndNeverAKey(String rules, int line, String cause) throws IOException {
        Path file = Files.writeString(
                folder.resolve("rules"),
                rules.replace("¶", "\n")
                        .replace("→", "\t")
                        .replace("POLICY", policy(1).hex())
                        .replace("ADDRESS", base(1, 2).toString())
                        .replace("HASH", "0".repeat(64))
                        .replace("SECRET", SECRET));
        assertThatThrownBy(() -> AccessFile.read(file))
                .isInstanceOf(KedgeException.class)
                .hasMessageContainingAll(file.toString(), "line " + line + ":", cause)
                .hasMessageNotContaining(SECRET.substring(6, 20));
    }

    @Test
    void aFileCaughtHalfWrittenIsNotTaken() throws IOException {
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
}

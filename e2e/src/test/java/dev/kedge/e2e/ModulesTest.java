package dev.kedge.e2e;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static dev.kedge.e2e.support.Checkout.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.store.sql.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the borders between the modules, and between their packages. */
class ModulesTest {
    /** The modules that each may use. Neither indexer nor query is among the other's, so any number of servers can read one writer's tables. */
    private static final Map<String, String> USES = Map.ofEntries(
            Map.entry("cardano", ""),
            Map.entry("client", ""),
            Map.entry("ledger", "cardano"),
            Map.entry("node", "cardano"),
            Map.entry("postgres", "cardano"),
            Map.entry("query", "cardano"),
            Map.entry("simulator", "cardano ledger"),
            Map.entry("store", "cardano ledger postgres query"),
            Map.entry("indexer", "cardano ledger node postgres store"),
            Map.entry("api", "cardano ledger node postgres query store"),
            Map.entry("cli", "cardano node postgres query store simulator indexer api"));

    private static final List<String> APIS = List.of("v1", "carp", "blockfrost", "kupo");
    /** The benchmarks may use anything. */
    private static final JavaClasses KEDGE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
            .importPackages("dev.kedge")
            .that(not(resideInAnyPackage("dev.kedge.bench..")));

    @Test
    void everyModuleButTheBenchmarksHasItsUsesStated() {
        assertThat(KEDGE.stream().map(ModulesTest::moduleOf).distinct()).hasSameElementsAs(USES.keySet());
    }

    @Test
    void eachModuleUsesOnlyThoseStatedForIt() {
        USES.forEach((module, used) -> noClasses()
                .that()
                .resideInAPackage("dev.kedge." + module + "..")
                .should()
                .dependOnClassesThat(
                        resideInAnyPackage("dev.kedge..").and(not(resideInAnyPackage(packagesOf(module + " " + used)))))
                .check(KEDGE));
    }

    @ParameterizedTest
    @CsvSource({"org.jooq.., store", "java.sql.., store postgres", "dev.kedge.store.jooq.., store"})
    void sqlStaysInTheStore(String library, String modules) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packagesOf(modules))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(KEDGE);
    }

    @Test
    void onlyTheStoreWritesStatements() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packagesOf("store"))
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Sql.class)
                .check(KEDGE);
    }

    @Test
    void theLedgerAndQueryKnowNoDatabaseNoNetworkAndNoFiles() {
        classes()
                .that()
                .resideInAnyPackage(packagesOf("ledger query"))
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(
                                "dev.kedge..",
                                "org.jspecify..",
                                "java..",
                                "com.carrotsearch.hppc..",
                                "org.apache.commons.numbers..")
                        .and(not(resideInAnyPackage(
                                "java.sql..", "java.net..", "java.nio.channels..", "java.nio.file..", "java.io.."))))
                .check(KEDGE);
    }

    @Test
    void cardanoKnowsNoSocket() {
        noClasses()
                .that()
                .resideInAPackage("dev.kedge.cardano..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.net..", "java.nio.channels..")
                .check(KEDGE);
    }

    @Test
    void aListKnowsNothingOfCursorsOrAnchors() {
        noClasses()
                .that()
                .areAssignableTo(ListDefinition.class)
                .or()
                .resideInAnyPackage("dev.kedge.store..", "dev.kedge.query.scan..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("dev.kedge.query.anchor..", "dev.kedge.query.paging..")
                        .or(nameMatching("dev\\.kedge\\.query\\.cursor\\.(?!Edge).*")))
                .check(KEDGE);
    }

    @Test
    void noApiImportsAnotherAndOnlyTheWiringImportsAny() {
        for (String api : APIS) {
            noClasses()
                    .that()
                    .resideOutsideOfPackages("dev.kedge.api", "dev.kedge.api." + api + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage("dev.kedge.api." + api + "..")
                    .check(KEDGE);
        }
    }

    @Test
    void noTwoPackagesImportEachOther() {
        slices().matching("dev.kedge.(**)")
                .should()
                .beFreeOfCycles()
                .check(KEDGE.that(not(resideInAnyPackage("dev.kedge.store.jooq.."))));
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        try (Stream<Path> files = Files.find(
                ROOT,
                12,
                (path, attributes) -> ROOT.relativize(path).toString().matches("\\w+/src/main/java/.*\\.java"))) {
            assertThat(files.map(Path::getParent).distinct())
                    .isNotEmpty()
                    .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                            .content()
                            .startsWith("/**"));
        }
    }

    private static String[] packagesOf(String modules) {
        return Arrays.stream(modules.strip().split(" ", -1))
                .map(module -> "dev.kedge." + module + "..")
                .toArray(String[]::new);
    }

    private static String moduleOf(JavaClass type) {
        return type.getPackageName().split("\\.", -1)[2];
    }
}

package dev.kedge.e2e;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static dev.kedge.e2e.support.Checkout.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.kedge.query.list.ListDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Data flows one way: source, decode, write, PostgreSQL, page, response. */
class ModulesTest {
    private static final List<String> APIS = List.of("v1", "carp", "blockfrost", "kupo");
    private static final JavaClasses KEDGE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
            .importPackages("dev.kedge");

    @Test
    void modulesDependOnlyOnThoseBelowThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("cardano")
                .definedBy("dev.kedge.cardano..")
                .layer("node")
                .definedBy("dev.kedge.node..")
                .layer("schema")
                .definedBy("dev.kedge.store..")
                .layer("indexer")
                .definedBy("dev.kedge.indexer..")
                .layer("query")
                .definedBy("dev.kedge.query..")
                .layer("api")
                .definedBy("dev.kedge.api..")
                .layer("simulator")
                .definedBy("dev.kedge.simulator..")
                .layer("client")
                .definedBy("dev.kedge.client..")
                .layer("cli")
                .definedBy("dev.kedge.cli..")
                .whereLayer("cardano")
                .mayNotAccessAnyLayer()
                .whereLayer("client")
                .mayNotAccessAnyLayer()
                .whereLayer("node")
                .mayOnlyAccessLayers("cardano")
                .whereLayer("schema")
                .mayOnlyAccessLayers("cardano")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("cardano")
                .whereLayer("indexer")
                .mayOnlyAccessLayers("cardano", "node", "schema")
                .whereLayer("query")
                .mayOnlyAccessLayers("cardano", "schema")
                .whereLayer("api")
                .mayOnlyAccessLayers("cardano", "node", "schema", "query")
                .check(KEDGE);
    }

    @Test
    void cardanoKnowsNoDatabaseAndNoSocket() {
        noClasses()
                .that()
                .resideInAPackage("dev.kedge.cardano..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "java.net..", "java.nio.channels..", "org.jooq..")
                .check(KEDGE);
    }

    @Test
    void aListKnowsNothingOfCursorsOrAnchors() {
        noClasses()
                .that()
                .areAssignableTo(ListDefinition.class)
                .or()
                .resideInAnyPackage("dev.kedge.query.rows..", "dev.kedge.query.scan..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("dev.kedge.query.anchor..", "dev.kedge.query.paging..")
                        .or(nameMatching("dev\\.kedge\\.query\\.cursor\\.(?!Edge).*")))
                .check(KEDGE);
    }

    @Test
    void queryKnowsNoHttp() {
        noClasses()
                .that()
                .resideInAPackage("dev.kedge.query..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.javalin..", "org.eclipse.jetty..", "jakarta.servlet..", "java.net..", "com.fasterxml..")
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
}

package dev.kedge.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.kedge.api.paging.ListDefinition;
import org.junit.jupiter.api.Test;

/** Data flows one way: source, decode, write, PostgreSQL, page, response. */
class ModulesTest {
    private static final JavaClasses KEDGE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
            .importPackages("dev.kedge");

    @Test
    void modulesDependOnlyOnThoseBelowThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("cardano")
                .definedBy("dev.kedge.cardano..")
                .layer("schema")
                .definedBy("dev.kedge.schema..")
                .layer("indexer")
                .definedBy("dev.kedge.indexer..")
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
                .whereLayer("schema")
                .mayOnlyAccessLayers("cardano")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("cardano")
                .whereLayer("indexer")
                .mayOnlyAccessLayers("cardano", "schema")
                .whereLayer("api")
                .mayOnlyAccessLayers("cardano", "schema")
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
                .resideInAnyPackage("dev.kedge.api.rows..", "dev.kedge.api.lanes..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("dev\\.kedge\\.api\\.paging\\.(Cursor.*|Anchors|Standing.*|Pager|PagingParams)")
                .check(KEDGE);
    }
}

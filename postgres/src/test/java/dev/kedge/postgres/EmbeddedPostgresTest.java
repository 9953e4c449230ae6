package dev.kedge.postgres;

import static dev.kedge.postgres.Folders.await;
import static dev.kedge.postgres.Folders.killPostmaster;
import static dev.kedge.postgres.Folders.names;
import static dev.kedge.postgres.Folders.permissions;
import static dev.kedge.postgres.Folders.postmaster;
import static dev.kedge.postgres.Folders.processes;
import static dev.kedge.postgres.Folders.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.KedgeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Most tests share one folder, since making one is the slow part. Each must leave it usable and its server stopped. */
@Timeout(300)
class EmbeddedPostgresTest {
    private static final ServerUser.Tools NO_UNSHARE = new ServerUser.Tools("false", "setpriv");
    private static final ServerUser.Tools NEITHER = new ServerUser.Tools("false", "false");

    private static Path folder;

    @TempDir
    Path temp;

    @BeforeAll
    static void createFolder(@TempDir Path shared) throws Exception {
        folder = Files.createDirectory(shared.toRealPath().resolve("Ann's index"));
        Disk.chmod(folder, "rwxr-xr-x");
        assertThat(EmbeddedPostgres.exists(folder)).isFalse();
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder)) {
            sql(postgres.url(), "CREATE TABLE note (text text)");
        }
        assertThat(EmbeddedPostgres.exists(folder)).isTrue();
    }

    @AfterEach
    void leavesNoProcess() throws Exception {
        assertThat(processes(folder)).isEmpty();
    }

    @Test
    void isDurable() throws Exception {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder)) {
            for (String setting : List.of("fsync", "synchronous_commit", "full_page_writes")) {
                assertThat(sql(postgres.url(), "SHOW " + setting)).as(setting).isEqualTo("on");
            }
            assertThat(sql(postgres.url(), "SHOW jit")).isEqualTo("off");
            assertThat(sql(postgres.url(), "SHOW server_version")).startsWith(Binaries.MAJOR_VERSION + ".");
            assertThat(sql(
                            postgres.url(),
                            "SELECT concat_ws(' ', datname, pg_encoding_to_char(encoding), datcollate)"
                                    + " FROM pg_database WHERE datname = current_database()"))
                    .isEqualTo("kedge UTF8 C");
        }
    }

    @Test
    void isPrivate() throws Exception {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder)) {
            DatabaseUrl url = postgres.url();
            String password = url.properties().getProperty("password");

            boolean runsAsNobody = Disk.owner(folder.resolve("cluster")) != Disk.owner(folder);
            assertThat(permissions(folder)).isEqualTo(runsAsNobody ? "rwx--x---" : "rwx------");
            assertThat(permissions(folder.resolve("password"))).isEqualTo("rw-------");
            assertThat(sql(url, "SHOW listen_addresses")).isEqualTo("127.0.0.1");
            assertThat(sql(url, "SHOW unix_socket_directories")).isEmpty();
            assertThat(sql(url, "SELECT string_agg(DISTINCT auth_method, ',') FROM pg_hba_file_rules"))
                    .isEqualTo("scram-sha-256");
            assertThatThrownBy(DatabaseUrl.parse(url.withPassword().replace(password, "guess"))::connect)
                    .hasMessageContaining("password authentication failed");
            assertThat(processes(folder).values()).isNotEmpty().noneMatch(line -> line.contains(password));
        }
    }

    @Test
    void leadsItsOwnProcessGroupOutOfReachOfCtrlC() throws Exception {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder)) {
            long pid = postmaster(folder);

            assertThat(Command.run(Command.of(List.of("ps", "-o", "pgid=", "-p", "" + pid)))
                            .output())
                    .isEqualTo("" + pid);
            assertThat(ServerProcesses.listFromPs().get(pid))
                    .isEqualTo(processes(folder).get(pid).strip());
        }
    }

    @Test
    void runsUntilTheLastUserInAnyProcessCloses() throws Exception {
        EmbeddedPostgres first = EmbeddedPostgres.open(folder);
        EmbeddedPostgres second =
                EmbeddedPostgres.open(Files.createSymbolicLink(folder.resolveSibling("link"), folder));
        DatabaseUrl url = first.url();
        assertThat(second.url()).isEqualTo(url);
        first.close();
        first.close();
        try (Holder visitor = Holder.start(folder)) {
            assertThat(visitor.awaitUrl()).isEqualTo(url);
        }
        assertThat(sql(url, "SELECT 1")).isEqualTo("1");

        try (Holder last = Holder.start(folder)) {
            last.awaitUrl();
            second.close();
            assertThat(sql(url, "SELECT 1")).isEqualTo("1");
        }
        assertThat(PidFile.in(new DataFolder(folder))).doesNotExist();
    }

    @Test
    void closesOnAnInterruptedThread() {
        EmbeddedPostgres postgres = EmbeddedPostgres.open(folder);

        Thread.currentThread().interrupt();
        postgres.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(PidFile.in(new DataFolder(folder))).doesNotExist();
    }

    @Test
    void adoptsTheServerOfAKilledProcess() throws Exception {
        Holder holder = Holder.start(folder);
        DatabaseUrl url = holder.awaitUrl();
        long pid = postmaster(folder);
        holder.kill();

        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder)) {
            assertThat(postgres.url()).isEqualTo(url);
            assertThat(postmaster(folder)).isEqualTo(pid);
        }
    }

    @Test
    void restartsAKilledServerOnItsPortThoughABusyBackendLingers() throws Exception {
        try (EmbeddedPostgres first = EmbeddedPostgres.open(folder)) {
            DatabaseUrl url = first.url();
            sql(url, "INSERT INTO note VALUES ('before the kill')");
            FutureTask<String> busy = new FutureTask<>(() -> sql(url, "DO $$ BEGIN LOOP END LOOP; END $$"));
            new Thread(busy).start();
            await(() -> !sql(url, "SELECT pid FROM pg_stat_activity WHERE query LIKE 'DO %'")
                    .isEmpty());
            killPostmaster(folder);

            try (EmbeddedPostgres second = EmbeddedPostgres.open(folder)) {
                assertThat(second.url()).isEqualTo(url);
                assertThat(sql(url, "SELECT count(*) FROM note WHERE text = 'before the kill'"))
                        .isEqualTo("1");
                assertThatThrownBy(busy::get).hasCauseInstanceOf(SQLException.class);
            }
        }
    }

    @Test
    void recoversWhenBothWereKilledAndThePidIsReused() throws Exception {
        Holder holder = Holder.start(folder);
        sql(holder.awaitUrl(), "INSERT INTO note VALUES ('before both died')");
        holder.kill();
        killPostmaster(folder);
        Process bystander = new ProcessBuilder("sleep", "600").start();
        Path pidFile = PidFile.in(new DataFolder(folder));
        Files.writeString(pidFile, Files.readString(pidFile).replaceFirst("[0-9]+", "" + bystander.pid()));

        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder)) {
            assertThat(sql(postgres.url(), "SELECT count(*) FROM note WHERE text = 'before both died'"))
                    .isEqualTo("1");
            assertThat(bystander.isAlive()).isTrue();
        } finally {
            bystander.destroy();
        }
    }

    @Test
    void waitsWhileTheServerRecoversFromABackendCrash() throws Exception {
        try (EmbeddedPostgres first = EmbeddedPostgres.open(folder)) {
            long pid = postmaster(folder);
            long writer = Long.parseLong(
                    sql(first.url(), "SELECT pid FROM pg_stat_activity WHERE backend_type = 'checkpointer'"));
            ProcessHandle.of(writer).orElseThrow().destroyForcibly();
            await(() ->
                    Files.readString(folder.resolve("postgres.log")).contains("(PID " + writer + ") was terminated"));

            try (EmbeddedPostgres second = EmbeddedPostgres.open(folder)) {
                assertThat(sql(second.url(), "SELECT 1")).isEqualTo("1");
                assertThat(postmaster(folder)).isEqualTo(pid);
            }
        }
    }

    @Test
    void racingStartsFinishWhatKilledOnesBegan() throws Exception {
        Path fresh = temp.resolve("a/b");
        Holder unpacking = Holder.start(fresh);
        await(() -> Files.exists(fresh) && names(fresh).anyMatch(name -> name.startsWith("unfinished-")));
        unpacking.kill();
        Holder initializing = Holder.start(fresh);
        await(() -> Disk.list(fresh).stream().anyMatch(path -> Files.exists(path.resolve("cluster/PG_VERSION"))));
        initializing.kill();

        try (Holder racer = Holder.start(fresh)) {
            var rival = CompletableFuture.supplyAsync(() -> EmbeddedPostgres.open(fresh));
            try (EmbeddedPostgres one = EmbeddedPostgres.open(fresh);
                    EmbeddedPostgres other = rival.get()) {
                assertThat(one.url()).isEqualTo(other.url()).isEqualTo(racer.awaitUrl());
                assertThat(sql(one.url(), "SELECT 1")).isEqualTo("1");
            }
        }
        assertThat(names(fresh)).noneMatch(name -> name.startsWith("unfinished-"));
        assertThat(processes(fresh)).isEmpty();
    }

    @Test
    void aCopyOfARunningFolderGetsItsOwnServer() throws Exception {
        try (Holder holder = Holder.start(folder)) {
            DatabaseUrl original = holder.awaitUrl();
            Path copy = Folders.copy(folder, temp.resolve("copy"));

            try (EmbeddedPostgres postgres = EmbeddedPostgres.open(copy)) {
                sql(postgres.url(), "INSERT INTO note VALUES ('in the copy')");
            }

            assertThat(sql(original, "SELECT count(*) FROM note WHERE text = 'in the copy'"))
                    .isEqualTo("0");
        }
    }

    @Test
    void aMovedFolderGetsANewServerOnceNobodyUsesTheOldOne() throws Exception {
        Holder holder = Holder.start(folder);
        holder.awaitUrl();
        Path moved = Files.move(folder, folder.resolveSibling("moved"));
        try {
            assertThatThrownBy(() -> EmbeddedPostgres.open(moved))
                    .isInstanceOf(KedgeException.class)
                    .hasMessageContaining("was moved while");
            holder.kill();

            try (EmbeddedPostgres postgres = EmbeddedPostgres.open(moved)) {
                assertThat(sql(postgres.url(), "SHOW data_directory")).isEqualTo(moved + "/cluster");
            }
        } finally {
            Files.move(moved, folder);
        }
    }

    @Test
    void startsNoSecondServerBesideOneInAnotherContainer() throws Exception {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder)) {
            killPostmaster(folder);
            new LastStart(1, "pid:[1]").write(new DataFolder(folder));

            assertThatThrownBy(() -> EmbeddedPostgres.open(folder))
                    .isInstanceOf(KedgeException.class)
                    .hasMessageContaining("another container");
        }
    }

    @Test
    void worksWithoutUnshareInAPathThatAShellWouldMisread() throws Exception {
        Path odd = temp.resolve("a \"b\" 'c' $HOME `d` \\e");
        boolean root = ServerUser.currentUid() == 0;
        if (root) {
            assertThatThrownBy(() -> EmbeddedPostgres.open(odd, NO_UNSHARE))
                    .hasMessageContaining("no private folder above it");
            assertThat(permissions(temp)).isEqualTo("rwx------");
            Disk.chmod(temp, "rwx--x---");
        }

        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(odd, NO_UNSHARE)) {
            assertThat(sql(postgres.url(), "DO $$ BEGIN END $$")).isEmpty();
            assertThat(Disk.owner(odd.resolve("cluster"))).isEqualTo(root ? ServerUser.NOBODY : Disk.owner(temp));
            assertThat(Disk.owner(odd.resolve("password"))).isEqualTo(Disk.owner(temp));
            assertThat(List.of(permissions(temp), permissions(odd))).containsOnly(root ? "rwx--x---" : "rwx------");
        }
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(odd)) {
            assertThat(sql(postgres.url(), "SELECT 1")).isEqualTo("1");
        }
    }

    @Test
    void onlyRootNeedsAWayToChangeUser() throws Exception {
        if (ServerUser.currentUid() == 0) {
            assertThatThrownBy(() -> EmbeddedPostgres.open(folder, NEITHER))
                    .isInstanceOf(KedgeException.class)
                    .hasMessageContaining("Run Kedge as an ordinary user");
        } else {
            try (EmbeddedPostgres postgres = EmbeddedPostgres.open(folder, NEITHER)) {
                assertThat(sql(postgres.url(), "SELECT 1")).isEqualTo("1");
            }
        }
    }

    @Test
    void quotesTheLogWhenTheServerWillNotStart() throws Exception {
        Path configuration = folder.resolve("cluster/postgresql.conf");
        String good = Files.readString(configuration);
        Files.writeString(configuration, "no_such_setting = 1\n", StandardOpenOption.APPEND);
        try {
            assertThatThrownBy(() -> EmbeddedPostgres.open(folder))
                    .isInstanceOf(KedgeException.class)
                    .hasMessageContainingAll("postgres.log", "no_such_setting");
        } finally {
            Files.writeString(configuration, good);
        }
    }

    @Test
    void boundsItsLog() throws Exception {
        Path log = folder.resolve("postgres.log");
        try (EmbeddedPostgres first = EmbeddedPostgres.open(folder)) {
            sql(first.url(), "DO $$ BEGIN RAISE LOG '%', repeat('x', " + 2 * ServerLog.LIMIT_BYTES + "); END $$");
            EmbeddedPostgres.open(folder).close();
            sql(first.url(), "DO $$ BEGIN RAISE LOG 'after the trim'; END $$");

            assertThat(Files.size(log)).isLessThan(ServerLog.LIMIT_BYTES);
            assertThat(log).content().contains("after the trim");
            assertThat(folder.resolve("postgres.log.old")).hasSize(ServerLog.LIMIT_BYTES);
        }
    }
}

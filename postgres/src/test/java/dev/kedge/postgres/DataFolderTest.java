package dev.kedge.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
    @TempDir
    Path temp;

    @Test
    void refusesAFolderThatIsNotKedges() throws IOException {
        Files.writeString(temp.resolve("thesis.txt"), "mine");
        Disk.chmod(temp, "rwxr-xr-x");

        assertRefusedUntouched(temp, "was not made by Kedge");
    }

    @Test
    void refusesAnotherMajorVersion() throws IOException {
        Files.createFile(temp.resolve("kedge.lock"));
        Files.writeString(Files.createDirectory(temp.resolve("cluster")).resolve("PG_VERSION"), "16\n");

        assertRefusedUntouched(temp, "made by PostgreSQL 16");
    }

    @Test
    void refusesAFileAndAPathBelowOne() throws IOException {
        Path file = Files.writeString(temp.resolve("file"), "mine");

        assertRefusedUntouched(file, "is not a folder");
        assertRefusedUntouched(file.resolve("below"), "Cannot open the database");
        assertThat(EmbeddedPostgres.exists(file)).isFalse();
    }

    @Test
    void refusesALineBreakInThePath() throws IOException {
        assertRefusedUntouched(temp.resolve("a\nb"), "line break");
    }

    @Test
    void refusesAFolderThatIsClosedToThisUser() throws IOException {
        Path closed = Files.createDirectory(temp.resolve("closed"));
        // Root can write anywhere, but must keep out of other users' folders.
        if (ServerUser.currentUid() == 0) {
            Files.setAttribute(closed, "unix:uid", ServerUser.NOBODY);
            assertRefusedUntouched(closed, "belongs to another user");
        } else {
            Disk.chmod(closed, "r-x------");
            assertRefusedUntouched(closed, "is not writable");
            assertRefusedUntouched(closed.resolve("below"), "permission denied");
        }
    }

    @Test
    void acceptsAFreshlyMountedDisk() throws IOException {
        Files.createDirectory(temp.resolve("lost+found"));

        assertThat(DataFolder.claim(temp).root()).isEqualTo(temp.toRealPath());
    }

    private void assertRefusedUntouched(Path path, String cause) throws IOException {
        List<String> before = snapshot();

        assertThatThrownBy(() -> EmbeddedPostgres.open(path))
                .isInstanceOf(KedgeException.class)
                .hasMessageContainingAll(path.toString(), cause, "--data-dir");
        assertThat(snapshot()).isEqualTo(before);
    }

    private List<String> snapshot() throws IOException {
        List<String> entries = new ArrayList<>();
        for (Path path : Disk.bottomUp(temp)) {
            entries.add(path + " " + Folders.permissions(path) + " " + Files.getLastModifiedTime(path));
        }
        return entries;
    }
}

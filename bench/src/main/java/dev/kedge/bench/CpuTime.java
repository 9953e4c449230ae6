package dev.kedge.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The CPU time of processes in seconds, as Linux counts it. */
final class CpuTime {
    private static final double TICKS_A_SECOND = 100;

    /** The places in /proc/PID/stat, after the name, of a process's user time and that of the children that it has waited for. The system time follows each. */
    private static final int OWN = 11;

    private static final int OF_ENDED_CHILDREN = 13;

    private CpuTime() {}

    static double ofEndedChildren() {
        return seconds(ProcessHandle.current(), OF_ENDED_CHILDREN);
    }

    /** That of a process, and of all that it has started. */
    static double of(ProcessHandle process) {
        return Stream.concat(Stream.of(process), process.descendants())
                .mapToDouble(each -> seconds(each, OWN) + seconds(each, OF_ENDED_CHILDREN))
                .sum();
    }

    private static double seconds(ProcessHandle process, int place) {
        try {
            String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"));
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return (Long.parseLong(fields[place]) + Long.parseLong(fields[place + 1])) / TICKS_A_SECOND;
        } catch (IOException ended) {
            // Its parent has its time from now on.
            return 0;
        }
    }
}

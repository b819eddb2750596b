import test from "ava";
import { controlGroupLimits } from "../../host/machine";
import { folderWith } from "../support/command";

test("version 1 limits are found where mountinfo says, under any name", (t) => {
  const files = {
    "proc/self/cgroup": "4:memory:/docker/a/job\n3:cpu,cpuacct:/slurm/7\n",
    "proc/self/mountinfo": [
      "30 1 0:5 / /proc rw - proc proc rw",
      "31 1 0:6 /docker/ab /other rw - cgroup cgroup rw,memory",
      "32 1 0:6 /docker/a /my\\040groups/mem rw shared:9 - cgroup cgroup rw,memory",
      "33 1 0:7 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset",
      "34 1 0:8 / /sys/fs/cgroup/cpuacct,cpu rw - cgroup cgroup rw,cpuacct,cpu",
    ].join("\n"),
    "other/memory.limit_in_bytes": "1024\n",
    "my groups/mem/memory.limit_in_bytes": "8192\n",
    "my groups/mem/job/memory.limit_in_bytes": "4096\n",
    "sys/fs/cgroup/cpuacct,cpu/slurm/cpu.cfs_quota_us": "300000\n",
    "sys/fs/cgroup/cpuacct,cpu/slurm/cpu.cfs_period_us": "100000\n",
  };
  t.deepEqual(controlGroupLimits(folderWith(t, files)), { cores: 3, memory: 4096 });
});

test("memory.high is a limit, also where version 2 is mounted beside version 1", (t) => {
  const files = {
    "proc/self/cgroup": "0::/job\n",
    "proc/self/mountinfo": "35 1 0:9 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n",
    "sys/fs/cgroup/unified/job/memory.max": "8192\n",
    "sys/fs/cgroup/unified/job/memory.high": "2048\n",
  };
  t.deepEqual(controlGroupLimits(folderWith(t, files)), { cores: Infinity, memory: 2048 });
});

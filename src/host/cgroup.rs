//! The memory that Linux's control groups leave to this process, past which the kernel kills it.

use std::fs;
use std::path::Path;

/// The least room in the process's own group or any above it. `root` is `/`, but for tests.
///
/// The file cache is not counted as used, since a group gives it back. In a container the groups below the top of the
/// hierarchy may be out of sight, and the top is then the container's own.
pub fn room(root: &Path) -> Option<u64> {
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let room_in_hierarchy = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (top, limit, used) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max", "anon "),
            _ if controllers.split(',').any(|one| one == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ")
            }
            _ => return None,
        };
        let room_in_group = |group: &Path| {
            let read = |file| fs::read_to_string(root.join(top).join(group).join(file)).ok();
            let limit: u64 = read(limit)?.trim().parse().ok()?;
            let used =
                read("memory.stat").and_then(|all| all.lines().find_map(|one| one.strip_prefix(used)?.parse().ok()));
            Some(used.map_or(limit, |used| limit.saturating_sub(used)).max(1))
        };
        Path::new(group).ancestors().filter_map(room_in_group).min()
    };
    groups.lines().filter_map(room_in_hierarchy).min()
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use std::fs;

    fn room(groups: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let files = files.iter().map(|(name, text)| (format!("sys/fs/cgroup/{name}"), *text));
        for (name, text) in files.chain([("proc/self/cgroup".to_owned(), groups)]) {
            fs::create_dir_all(root.path().join(&name).parent().unwrap()).unwrap();
            fs::write(root.path().join(name), text).unwrap();
        }
        super::room(root.path())
    }

    #[test]
    fn the_tightest_of_the_group_and_those_above_it_counts() {
        let own = [("class/pupil/memory.max", "900\n"), ("class/pupil/memory.stat", "anon 100\nfile 700\n")];
        assert_eq!(room("0::/class/pupil\n", &own), Some(800));
        let above = [own[0], own[1], ("class/memory.max", "2000\n"), ("class/memory.stat", "anon 1700\n")];
        assert_eq!(room("0::/class/pupil\n", &above), Some(300));
        assert_eq!(room("0::/class\n", &[("class/memory.max", "max\n")]), None);
    }

    #[test]
    fn the_older_hierarchy_is_read_also_from_inside_a_container() {
        let groups = "5:cpu:/other\n4:memory:/job\n0::/\n";
        let own = [("memory/job/memory.limit_in_bytes", "500\n"), ("memory/job/memory.stat", "rss 1\ntotal_rss 20\n")];
        assert_eq!(room(groups, &own), Some(480));
        assert_eq!(room(groups, &[("memory/memory.limit_in_bytes", "64\n")]), Some(64));
    }
}

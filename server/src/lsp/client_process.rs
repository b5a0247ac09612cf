//! Ends the server with its editor, even if another process keeps the input open.

use std::sync::Arc;
use std::time::Duration;

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};
use tokio::sync::Notify;

const PERIOD: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub(super) struct ClientProcess {
    has_ended: Arc<Notify>,
}

impl ClientProcess {
    /// A process that cannot be seen now is not watched: the server may be in a container.
    pub(super) fn watch(&self, id: u32) {
        let mut system = System::new();
        let id = Pid::from_u32(id);
        if !is_running(&mut system, id) {
            return;
        }
        let has_ended = self.has_ended.clone();
        std::thread::spawn(move || {
            while is_running(&mut system, id) {
                std::thread::sleep(PERIOD);
            }
            has_ended.notify_one();
        });
    }

    pub(super) async fn end(&self) {
        self.has_ended.notified().await;
    }
}

fn is_running(system: &mut System, id: Pid) -> bool {
    let details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), true, details);
    let status = system.process(id).map(sysinfo::Process::status);
    status.is_some_and(|status| status != ProcessStatus::Zombie)
}

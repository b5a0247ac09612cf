//! What the server asks of the client: settings, and word of changes.

use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::{
    DidChangeConfiguration, DidChangeWatchedFiles, Notification,
};
use tower_lsp::lsp_types::{
    ConfigurationItem, ConfigurationParams, MessageType, Registration, RegistrationParams, request,
};

use super::Backend;
use crate::lsp::project::endings;
use crate::lsp::settings::SECTION;
use crate::lsp::workarounds::{ask, lock};

impl Backend {
    /// Asks for the settings, and to be told when they or the files change.
    pub(super) async fn subscribe(&self) {
        let abilities = lock(&self.workspace).abilities;
        let mut registrations = Vec::new();
        if abilities.watches_files {
            registrations.push(Registration {
                id: "grammars".to_owned(),
                method: DidChangeWatchedFiles::METHOD.to_owned(),
                register_options: Some(
                    json!({"watchers": [{"globPattern": format!("**/*.{{{}}}", Vec::from_iter(endings()).join(","))}]}),
                ),
            });
        }
        if abilities.registers_settings {
            registrations.push(Registration {
                id: "settings".to_owned(),
                method: DidChangeConfiguration::METHOD.to_owned(),
                register_options: Some(json!({"section": SECTION})),
            });
        }
        let register = async {
            if !registrations.is_empty() {
                let params = RegistrationParams { registrations };
                // If the client refuses, a changed import is noticed a little later.
                let _ = ask::<request::RegisterCapability>(&self.client, params).await;
            }
        };
        tokio::join!(register, self.fetch_settings());
    }

    pub(super) async fn fetch_settings(&self) {
        if !lock(&self.workspace).abilities.gives_settings {
            return;
        }
        let items = vec![ConfigurationItem {
            scope_uri: None,
            section: Some(SECTION.to_owned()),
        }];
        let params = ConfigurationParams { items };
        let answer = ask::<request::WorkspaceConfiguration>(&self.client, params).await;
        if let Some(section) = answer.unwrap_or_default().first() {
            self.configure(section).await;
        }
    }

    pub(super) async fn configure(&self, section: &Value) {
        let (settings, faults) = lock(&self.workspace).initial_settings.with(section);
        lock(&self.workspace).configure(settings);
        self.warn(faults).await;
    }

    pub(super) async fn warn(&self, faults: Vec<String>) {
        if !faults.is_empty() {
            let message = faults.join(" ");
            self.client
                .show_message(MessageType::WARNING, message)
                .await;
        }
    }
}

//! Headless Chromium on a local file, driven by real clicks and keys over its DevTools pipe.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use tempfile::TempDir;

/// How long Chromium may stay silent before the test fails.
const PATIENCE: Duration = Duration::from_secs(120);

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --disable-dev-shm-usage \
    --disable-ipc-flooding-protection --remote-debugging-pipe";

/// A page in a browser of its own. An exception in its script, or a request for anything outside
/// the file, fails the test.
pub struct Page {
    chromium: Child,
    messages: Receiver<Value>,
    /// The DevTools session of the tab.
    session: Option<Value>,
    calls: u64,
    _profile: TempDir,
}

impl Page {
    /// Opens the file in a window of 1200 by 900 pixels.
    pub fn open(file: &Path) -> Self {
        let mut page = Self::launch();
        let tab = page.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": tab["targetId"], "flatten": true});
        page.session = Some(page.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log"] {
            page.call(&format!("{domain}.enable"), json!({}));
        }
        page.resize(1200, 900);
        page.call("Page.navigate", json!({"url": format!("file://{}", file.display())}));
        page.eval("document.readyState == 'complete' || new Promise(go => onload = () => go())");
        page
    }

    /// Clicks with the mouse on the first visible element that the CSS selector matches.
    #[track_caller]
    pub fn click(&mut self, selector: &str) {
        let [x, y]: [f64; 2] = serde_json::from_value(self.eval(&format!(
            "{{ const target = {}[0];
                target.scrollIntoView({{ block: 'center', behavior: 'instant' }});
                const box = target.getClientRects()[0];
                [box.x + box.width / 2, box.y + box.height / 2] }}",
            visible(selector)
        )))
        .unwrap();
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// Presses a key: a character, or a name such as `Enter` or `ArrowRight`.
    pub fn press(&mut self, key: &str) {
        let (code, text) = match key {
            "Backspace" => (8, ""),
            "Tab" => (9, ""),
            "Enter" => (13, "\r"),
            "Escape" => (27, ""),
            "PageUp" => (33, ""),
            "PageDown" => (34, ""),
            "End" => (35, ""),
            "Home" => (36, ""),
            "ArrowLeft" => (37, ""),
            "ArrowUp" => (38, ""),
            "ArrowRight" => (39, ""),
            "ArrowDown" => (40, ""),
            character => (0, character),
        };
        for kind in ["keyDown", "keyUp"] {
            let event =
                json!({"type": kind, "key": key, "text": text, "windowsVirtualKeyCode": code});
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    /// The text of each visible element that the CSS selector matches.
    #[track_caller]
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let script =
            format!("{}.map(it => (it.innerText ?? it.textContent).trim())", visible(selector));
        serde_json::from_value(self.eval(&script)).unwrap()
    }

    /// Whether the text of the first visible element that matches is more green or more red.
    #[track_caller]
    pub fn hue(&mut self, selector: &str) -> &'static str {
        let script =
            format!("getComputedStyle({}[0]).color.match(/\\d+/g).map(Number)", visible(selector));
        let [red, green, _]: [i32; 3] = serde_json::from_value(self.eval(&script)).unwrap();
        match green - red {
            40.. => "green",
            ..-40 => "red",
            _ => "neither",
        }
    }

    /// The value of a JavaScript expression, once the page has drawn what was done to it.
    #[track_caller]
    pub fn eval(&mut self, script: &str) -> Value {
        let mut run = |script: &str| {
            let request =
                json!({"expression": script, "returnByValue": true, "awaitPromise": true});
            self.call("Runtime.evaluate", request)
        };
        run("new Promise(go => requestAnimationFrame(() => setTimeout(go)))");
        let mut reply = run(script);
        assert!(reply["exceptionDetails"].is_null(), "{script}\n{:#}", reply["exceptionDetails"]);
        reply["result"]["value"].take()
    }

    /// Makes the window this many pixels wide and high.
    pub fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    /// Calls a method of the DevTools protocol, and waits for its result.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.send(method, parameters).expect("Chromium has gone");
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("Chromium is silent");
            let complains = message["method"] == "Runtime.exceptionThrown"
                || message["params"]["entry"]["level"] == "error"
                || !message["error"].is_null();
            assert!(!complains, "during {method}: {message:#}");
            if message["id"] == self.calls {
                return message["result"].take();
            }
        }
    }

    fn send(&mut self, method: &str, parameters: Value) -> std::io::Result<()> {
        self.calls += 1;
        let mut request = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.chromium.stdin.as_ref().unwrap().write_all(format!("{request}\0").as_bytes())
    }

    fn launch() -> Self {
        let profile = TempDir::new().unwrap();
        // Chromium reads descriptor 3 and writes descriptor 4.
        let mut chromium = Command::new("sh")
            .args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(FLAGS.split_whitespace())
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .args(is_root().then_some("--no-sandbox"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let pipe = BufReader::new(chromium.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut texts = pipe.split(0).map_while(Result::ok);
            texts.try_for_each(|text| sender.send(serde_json::from_slice(&text).unwrap()))
        });
        Self { chromium, messages, session: None, calls: 0, _profile: profile }
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        self.session = None;
        if self.send("Browser.close", json!({})).is_ok() {
            while self.messages.recv_timeout(Duration::from_secs(5)).is_ok() {}
        }
        // It has most likely ended already.
        let _ = self.chromium.kill();
        let _ = self.chromium.wait();
    }
}

/// JavaScript for the array of the visible elements that match.
fn visible(selector: &str) -> String {
    format!(
        "[...document.querySelectorAll({})].filter(it => it.checkVisibility())",
        json!(selector)
    )
}

/// Chromium's own sandbox does not start under root.
fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n")
}

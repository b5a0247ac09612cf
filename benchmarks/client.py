"""Just enough of a client to time the language server."""

import itertools
import json
import subprocess
import sys
import time

from measure import cpu_clock


class Client:
    """A server with one grammar open."""

    def __init__(self, paratax, grammar, settings):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen([paratax, "lsp"], **pipes)
        self.uri = grammar.resolve().as_uri()
        self.numbers = itertools.count()
        self.unanswered = set()
        self.version = 0
        self.arrival = self.clocks()  # Of the latest message, before it was decoded.
        published = {"publishDiagnostics": {"relatedInformation": True, "versionSupport": True}}
        capabilities = {"textDocument": published}
        self.ask("initialize", {"capabilities": capabilities, "initializationOptions": settings})
        self.send("initialized", {})
        text = grammar.read_text("latin-1")
        document = {"uri": self.uri, "languageId": "psg", "version": 0, "text": text}
        self.send("textDocument/didOpen", {"textDocument": document})
        self.diagnostics()
        self.latest = self.diagnostics()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def clocks(self):
        """The time that has passed, and the CPU time of all the server's threads."""
        return time.perf_counter(), cpu_clock(self.process)

    def since(self, clocks):
        """From `clocks` to the latest message, on both clocks."""
        return [after - before for before, after in zip(clocks, self.arrival)]

    def send(self, method, params, **number):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **number}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self):
        lines = iter(lambda: self.process.stdout.readline().strip(), b"")
        headers = dict(line.split(b":") for line in lines)
        if not headers:
            sys.exit("the language server ended")
        body = self.process.stdout.read(int(headers[b"Content-Length"]))
        self.arrival = self.clocks()
        message = json.loads(body)
        if "error" in message:
            sys.exit(f"the language server answered: {message['error']}")
        if "result" in message:
            self.unanswered.remove(message["id"])
        return message

    def request(self, method, params):
        """Its number, which is in `unanswered` until the answer has been received."""
        number = next(self.numbers)
        self.unanswered.add(number)
        self.send(method, params, id=number)
        return number

    def ask(self, method, params):
        number = self.request(method, params)
        while number in self.unanswered:
            message = self.receive()
        return message["result"]

    def insert_line(self, number, text):
        self.version += 1
        place = {"line": number, "character": 0}
        change = {"range": {"start": place, "end": place}, "text": text}
        document = {"uri": self.uri, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def diagnostics(self):
        """The next batch for the text as it stands. Each version has two."""
        while True:
            message = self.receive()
            if message.get("method") == "textDocument/publishDiagnostics":
                if message["params"]["version"] == self.version:
                    return message["params"]["diagnostics"]

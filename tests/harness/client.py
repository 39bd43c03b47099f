"""A small HTTP client for tests and benchmarks."""
import http.client
import json as jsonlib
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlsplit

BOUNDARY = "longevityd-test-boundary"


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @cached_property
    def json(self):
        return jsonlib.loads(self.body)

    @property
    def text(self):
        return self.body.decode("utf-8-sig")


def multipart(files):
    head = '--{0}\r\nContent-Disposition: form-data; name="{1}"; filename="{1}"\r\n\r\n'
    parts = (head.format(BOUNDARY, name).encode() + as_bytes(data) + b"\r\n"
             for name, data in files.items())
    return b"".join(parts) + f"--{BOUNDARY}--\r\n".encode()


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data


class Client:
    # Called with (method, path, JSON request or None, reply). The tests check the contract here.
    observers = []

    def __init__(self, url, key=None, tls=None):
        self.address = urlsplit(url).netloc
        self.headers = {"Authorization": f"Bearer {key}"} if key else {}
        self.tls = tls

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection(self.address, timeout=300, context=self.tls)
        return http.client.HTTPConnection(self.address, timeout=300)

    def request(self, method, path, json=None, data=None, files=None, headers=None):
        """One exchange. The body is `json`, or `data` as it is, or `files` as multipart."""
        sent = dict(self.headers)
        if json is not None:
            data, sent["Content-Type"] = jsonlib.dumps(json), "application/json"
        if files is not None:
            data = multipart(files)
            sent["Content-Type"] = f"multipart/form-data; boundary={BOUNDARY}"
        connection = self.connect()
        try:
            connection.request(method, path, as_bytes(data), sent | (headers or {}))
            response = connection.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        finally:
            connection.close()
        for observe in self.observers:
            observe(method, path, json, reply)
        return reply

    def get(self, path):
        """The document of a GET that must succeed."""
        reply = self.request("GET", path)
        assert reply.status == 200, reply.text
        return reply.json

    def post(self, path, json=None, **body):
        """The reply to a POST, once its job has ended."""
        return self.request("POST", path, json, headers={"Prefer": "wait=280"}, **body)

    def create(self, path, json=None, **body):
        """The input or the finished job of a POST that must succeed."""
        reply = self.post(path, json, **body)
        assert reply.status == 201, reply.text[:2000]
        assert reply.json.get("status", "succeeded") == "succeeded", reply.json["error"]
        return reply.json

    def result(self, path, json):
        return self.create(path, json)["result"]

    def refused(self, path, json=None, **body):
        """The problem document of a POST that is refused, or whose job fails."""
        reply = self.post(path, json, **body)
        if reply.status == 201:
            assert reply.json.get("status") == "failed", reply.text[:2000]
            return reply.json["error"]
        assert 400 <= reply.status < 500, reply.text[:2000]
        return reply.json

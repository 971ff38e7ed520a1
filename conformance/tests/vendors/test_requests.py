"""We sign a request as the vendor's library does, and verify what that library signs."""

import base64
import http.server
import subprocess
import threading
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

import inputs
import isomac
import pytest
import sdk
from botocore.awsrequest import AWSRequest
from botocore.credentials import Credentials
from hypothesis import given
from hypothesis import strategies as st
from yubico_client import Yubico

KEY_ID = "AKIDEXAMPLE"
tokens = st.none() | st.just("a/token+with=marks")
lifetimes = st.none() | st.integers(1, 604800)


def address(origin, path, fields):
    query = urlencode(fields, doseq=True, quote_via=quote)
    return origin + quote(path) + ("?" + query if query else "")


def query_of(url):
    return sorted(parse_qsl(urlsplit(url).query, keep_blank_values=True))


def agree(scheme, secret, ours, theirs, method, headers, **received):
    """The same signature, and each side's request passes as it would be sent."""
    assert ours.canonical == theirs.canonical
    if ours.headers:
        assert {**headers, **ours.headers} == {**headers, **theirs.headers}
    else:
        assert ours.signature in dict(query_of(theirs.url)).values()
    for sent in (ours, theirs):
        verified = isomac.verify_request(
            scheme, secret, method=method, url=sent.url, headers={**headers, **sent.headers}, **received
        )
        assert verified.canonical == theirs.canonical


@pytest.mark.parametrize("service", ["s3", "execute-api"])
@given(
    inputs.secrets,
    inputs.methods,
    st.sampled_from(["https://example.com", "https://Example.com:443", "http://127.0.0.1:9000", "https://[::1]:80"]),
    inputs.paths,
    inputs.repeated_fields,
    inputs.headers("X-Amz-Meta-"),
    st.binary(max_size=20),
    inputs.times,
    tokens,
    lifetimes,
)
def test_aws_v4(service, secret, method, origin, path, fields, headers, body, now, token, expires_in):
    if expires_in:
        # botocore would keep one value of a repeated name, and move a body into the query.
        fields, body = {name: values[:1] for name, values in fields.items()}, b""
    url = address(origin, path, fields)
    request = AWSRequest(method, url, headers, body)
    theirs = sdk.aws_v4(Credentials(KEY_ID, secret, token), request, service, "eu-west-1", now, expires_in)
    shared = {"key_id": KEY_ID, "body": body, "now": now, "region": "eu-west-1", "service": service}
    ours = isomac.sign_request(
        "aws-v4", secret, method=method, url=url, headers=headers, session_token=token, expires_in=expires_in, **shared
    )
    agree("aws-v4", secret, ours, theirs, method, headers, **shared)
    assert query_of(ours.url) == query_of(theirs.url)


@given(
    inputs.secrets,
    inputs.methods,
    inputs.paths,
    st.dictionaries(st.sampled_from(["acl", "versionId", "uploadId", "response-expires", "prefix"]), inputs.values),
    inputs.headers("X-Amz-Meta-"),
    inputs.times,
    tokens,
    lifetimes,
)
def test_aws_v2(secret, method, path, fields, headers, now, token, expires_in):
    url, headers = address("https://my.bucket.s3.amazonaws.com", path, fields), {**headers, "Content-Type": "a/b"}
    request = AWSRequest(method, url, headers, auth_path="/my.bucket" + quote(path))
    theirs = sdk.aws_v2(Credentials(KEY_ID, secret, token), request, now, expires_in)
    shared = {"key_id": KEY_ID, "now": now}
    ours = isomac.sign_request(
        "aws-v2", secret, method=method, url=url, headers=headers, session_token=token, expires_in=expires_in, **shared
    )
    agree("aws-v2", secret, ours, theirs, method, headers, **shared)


# Google's library sorts `name=value` and we sort names, which differs only where one name starts another.
google_fields = inputs.fields.map(
    lambda fields: {name + "_": value for name, value in fields.items() if "_" not in name}
)


@given(inputs.secrets, inputs.methods, inputs.paths, google_fields, inputs.headers("x-goog-meta-"), inputs.times)
def test_gcs_v4_urls(secret, method, path, fields, headers, now):
    theirs = sdk.gcs_v4(KEY_ID, secret, method, path, fields, headers, now, 600)
    url = address("https://storage.googleapis.com", path, fields)
    ours = isomac.sign_request(
        "gcs-v4", secret, key_id=KEY_ID, method=method, url=url, headers=headers, now=now, expires_in=600
    )
    agree("gcs-v4", secret, ours, theirs, method, headers, now=now)


def test_gcs_v4_key_chain_against_curl():
    received = {}

    class Recorder(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            received.update(self.headers)
            self.send_response(204)
            self.end_headers()

    with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/bucket/object?a=1"
        signing = ["--aws-sigv4", "goog:goog:auto:storage", "--user", f"{KEY_ID}:secret"]
        subprocess.run(["curl", "-q", "--silent", "--noproxy", "*", *signing, url], check=True, timeout=60)
    assert isomac.verify_request("gcs-v4", "secret", url=url, headers=received).key_index == 0
    ours = isomac.sign_request(
        "gcs-v4", "secret", key_id=KEY_ID, url=url, headers={"X-Goog-Date": received["X-Goog-Date"]}
    )
    assert ours.headers == {"Authorization": received["Authorization"]}


@pytest.mark.parametrize(("version", "algorithm"), [(2, "sha1"), (2, "sha512"), (5, "sha512")])
@given(inputs.secrets, inputs.methods, inputs.paths, inputs.repeated_fields, inputs.headers("X-Duo-"), inputs.text)
def test_duo(version, algorithm, secret, method, path, fields, headers, text):
    host, now = "API-1.example.com", 1_700_000_000
    in_body = version == 2 and method in ("POST", "PUT")
    body = text if version == 5 else urlencode(fields, doseq=True) if in_body else ""
    url = address(f"https://{host}", path, {} if in_body else fields)
    theirs = sdk.duo(KEY_ID, secret, method, host, quote(path), fields, now, version, algorithm, body, headers)
    shared = {"key_id": KEY_ID, "body": body, "now": now, "version": version, "algorithm": algorithm}
    ours = isomac.sign_request("duo", secret, method=method, url=url, headers=headers, **shared)
    agree("duo", secret, ours, theirs._replace(url=url), method, headers, **shared)


@given(
    st.binary(min_size=20, max_size=20).map(lambda key: base64.b64encode(b"k" + key).decode()),
    st.text("cbdefghijklnrtuv", min_size=32, max_size=48),
    st.text("abcXYZ019", min_size=16, max_size=40),
)
def test_yubico(secret, otp, nonce):
    client, url = Yubico("87", secret), "https://example.com/verify?timestamp=1&sl=50"
    ours = isomac.sign_request("yubico", secret, key_id="87", url=url, otp=otp, nonce=nonce)
    assert query_of(ours.url) == query_of("?" + client.generate_query_string(otp, nonce, timestamp=True, sl=50))

    lines = ["t=2030-01-02T03:04:05Z0123", f"otp={otp}", f"nonce={nonce}", "sl=100", "status=OK"]
    response = "\r\n".join([f"h={client.generate_message_signature('&'.join(lines))}", *lines, "", ""])
    assert client.verify_response(response, otp, nonce)
    assert isomac.verify_request("yubico", secret, body=response, otp=otp, nonce=nonce).fields["sl"] == "100"


def test_azure_apim_against_dotnet(tmp_path):
    """No library of Microsoft's makes these, so .NET's own date format and HMAC stand in."""
    source, program = tmp_path / "Apim.cs", tmp_path / "Apim.exe"
    source.write_text("""
        using System; using System.Security.Cryptography; using System.Text;
        class Apim { static void Main(string[] times) { foreach (var time in times) {
            var expiry = DateTimeOffset.Parse(time).UtcDateTime.ToString("O");
            var mac = new HMACSHA512(Encoding.UTF8.GetBytes("a2V5"));
            var tag = mac.ComputeHash(Encoding.UTF8.GetBytes("id\\n" + expiry));
            Console.WriteLine($"SharedAccessSignature uid=id&ex={expiry}&sn={Convert.ToBase64String(tag)}");
        } } }
    """)
    times = ["2030-01-02T03:04:00Z", "2028-02-29T23:59:59.0000001-05:30", "2031-12-31T00:00:01.12+14:00"]
    subprocess.run(["mcs", f"-out:{program}", source], check=True)
    theirs = subprocess.run(["mono", program, *times], check=True, capture_output=True, text=True).stdout.splitlines()
    ours = [isomac.sign_request("azure-apim", "a2V5", key_id="id", expires_at=time).headers for time in times]
    assert ours == [{"Authorization": value} for value in theirs]
    assert isomac.verify_request("azure-apim", "a2V5", headers={"Authorization": theirs[1]}, now=0).key_index == 0

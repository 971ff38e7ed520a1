"""Results that others published: RFC 2202, RFC 4231, and HMACHasher's for the passphrase `fakedata`."""

LARGER_KEY = b"Test Using Larger Than Block-Size Key - Hash Key First"
QUESTION = b"what do ya want for nothing?"
COUNTING_KEY = bytes(range(1, 26))


def rfc_2202_inputs(key_len: int) -> list[tuple[bytes, bytes]]:
    return [
        (b"\x0b" * key_len, b"Hi There"),
        (b"Jefe", QUESTION),
        (b"\xaa" * key_len, b"\xdd" * 50),
        (COUNTING_KEY, b"\xcd" * 50),
        (b"\x0c" * key_len, b"Test With Truncation"),
        (b"\xaa" * 80, LARGER_KEY),
        (b"\xaa" * 80, b"Test Using Larger Than Block-Size Key and Larger Than One Block-Size Data"),
    ]


RFC_4231_INPUTS = [
    *rfc_2202_inputs(20)[:5],
    (b"\xaa" * 131, LARGER_KEY),
    (
        b"\xaa" * 131,
        b"This is a test using a larger than block-size key and a larger than block-size data. "
        b"The key needs to be hashed before being used by the HMAC algorithm.",
    ),
]

# The first 128 bits of each tag, which is all that RFC 4231 prints of its fifth case.
RFC_TAGS = {
    ("2202", "md5"): """9294727a3638bb1c13f48ef8158bfc9d 750c783e6ab0b503eaa86e310a5db738
        56be34521d144c88dbb8c733f0e8b3f6 697eaf0aca3a3aea3a75164746ffaa79 56461ef2342edc00f9bab995690efd4c
        6b1ab7fe4bd7bf8f0b62e6ce61b9d0cd 6f630fad67cda0ee1fb1f562db3aa53e""",
    ("2202", "sha1"): """b617318655057264e28bc0b6fb378c8e effcdf6ae5eb2fa2d27416d5f184df9c
        125d7342b9ac11cd91a39af48aa17b4f 4c9007f4026250c6bc8414f9bf50c86c 4c1a03424b55e07fe7f27be1d58bb932
        aa4ae5e15272d00e95705637ce8a3b55 e8e99d0f45237d786d6bbaa7965c7808""",
    ("4231", "sha224"): """896fb1128abbdf196832107cd49df33f a30e01098bc6dbbf45690f3a7e9e6d0f
        7fb3cb3588c6c1f6ffa9694d7d6ad264 6c11506874013cac6a2abc1bb382627c 0e2aea68a90c8d37c988bcdb9fca6fa8
        95e9a0db962095adaebe9b2d6f0dbce2 3a854166ac5d9f023f54d517d0b39dbd""",
    ("4231", "sha256"): """b0344c61d8db38535ca8afceaf0bf12b 5bdcc146bf60754e6a042426089575c7
        773ea91e36800e46854db8ebd09181a7 82558a389a443c0ea4cc819899f2083a a3b6167473100ee06e0c796c2955552b
        60e431591ee0b67f0d8a26aacbf5b77f 9b09ffa71b942fcb27635fbcd5b0e944""",
    ("4231", "sha384"): """afd03944d84895626b0825f4ab46907f af45d2e376484031617f78d2b58a6b1b
        88062608d3e6ad8a0aa2ace014c8a86f 3e8a69b7783c25851933ab6290af6ca7 3abf34c3503b2a23a46efc619baef897
        4ece084485813e9088d2c63a041bc5b4 6617178e941f020d351e2f254e8fd32c""",
    ("4231", "sha512"): """87aa7cdea5ef619d4ff0b4241a1d6cb0 164b7a7bfcf819e2e395fbe73b56e0a3
        fa73b0089d56a284efb0f0756c890be9 b0ba465637458c6990e5a8c5f61d4af7 415fad6271580a531d4179bc891d87a6
        80b24263c7c1a3ebb71493c1dd7be8b4 e37b6a775dc87dbaa4dfa9f96e5e3ffd""",
}

HMACHASHER_KEY = "8f50a1b24abc24aebb1b4b67745f4d8776ffeb5183ad1ebc6296def10e8f3150"
HMACHASHER = {
    "123456789": "a69ecf70cab21fdc100165faceaf87f04d0b9fb50d4dc627b04d7e5554a38bc0",
    "JOHN": "a0c82465bc168bfc72b7e4aab39bfa74debfa4b785f16976eb0248455be03d14",
    "DEER": "e60d8aa3a723832d2b298fd2e415d75c8d1ec1c273573d0480b7233ef8021310",
    "DOE": "70dba5087a8ab6789d53bc26b02e598c31e2701fe5d8b450a9e4fcbe5eaf296b",
    "111111111": "5a823abdcc524029e5497e29d65486cf69befc714758b60edf5113748afd79e3",
    "JANE": "f315ed89f0cb43c52b96aae0003b4adfd5cbd61f3fc1a3e72075533eb73332af",
    "CAT": "4c4768fb4c07d15651adb24f9dbd7f036c226cbf0c26cc5232a1738d59a5337f",
    "COE": "12cfb1171ef0103a81afa8c37414e232e0931e544d6c4ecc599b995312597f38",
    "999999999": "5f552e4659d4604b44049cc4a70d82b86c4453a0f4a88d7af2df03e8596ac4ad",
    "CYNTHIA": "15a70ba92649d971a4c4b2c68aa98f52527cc29399e25e57e5aa6ae4df41bbad",
    "MOUSE": "5218afe466a5aedd298e84c8a60a0293f7407cb46ce64f9cc1fe2fd591a35cff",
    "MOE": "8a8afb5eaaa282f6132f88562a4502272c8bfa3514e0327e85d4f76a2b271ced",
    "444444444": "27becbaca10ec9cf7f2bbb4c0bece17999cad56d2d14fa5282ac2bbc5f7a82ec",
    "DAVID": "c4cda429751d60bebdb9624ea19c195bb4111af011524128e30b4854d5104baa",
    "FISH": "c41d324c94ab58469f00c85564fe444d5dc18c3b8c8a83cef9883a37c8889485",
    "FOE": "722b8277d9828ba4537d130ec31611d9104f740c1bdc8311a2086dbdbc78178a",
    "888888888": "cc559eb94e32af592d37a9b631a22d7ee320620d24020d59bc56b6019a593ee4",
    "SUSAN": "2ccae105615b7a58714b580f3d6320b9f7fe7b11463e3a773981a0fb2fdd44b5",
    "DUCK": "11acfc917b5b8a25608085a9a9781b60b0ed8ded17fafd73d294a151c364ed81",
    "HOE": "96ccc9b53ef91dc48a6ef634c5d73394b82ea4dbe2d950ea13f6395ad2c2f6b1",
}

# Of 123456789 under the passphrase fakedata. PostgreSQL's pgcrypto gives the same integers.
FIXED_TYPE = {
    "int63": "6003130869980139502",
    "int53": "5862432490214979",
    "uuid": "a69ecf70-cab2-8fdc-9001-65faceaf87f0",
}

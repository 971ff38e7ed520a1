"""The keyed formulas on Python's standard library alone."""

import datetime
import hmac

SECRET = "a key that is only for these tests"


def mac(key, message):
    return hmac.digest(key, message.encode(), "sha256")


def subkey(info):
    return mac(mac(b"isomac/v1", SECRET), info + "\x01")


def uid(original):
    uuid = bytearray(mac(subkey("dicom-uid"), original)[:16])
    uuid[6] = uuid[6] & 0x0F | 0x80
    uuid[8] = uuid[8] & 0x3F | 0x80
    return f"2.25.{int.from_bytes(uuid, 'big')}"


def pseudonym(patient_id):
    return mac(subkey("domain:patient-id"), patient_id).hex()


def shifted(date, patient_id):
    number = int.from_bytes(mac(subkey("date-shift"), patient_id)[:8], "big") % 730
    days = datetime.timedelta(number - 365 if number < 365 else number - 364)
    return (datetime.datetime.strptime(date, "%Y%m%d") + days).strftime("%Y%m%d")

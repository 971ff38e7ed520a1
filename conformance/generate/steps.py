"""Writes the vectors of the steps that read a value as a whole. Run it with conformance/oracles on PYTHONPATH."""

from __future__ import annotations

from collections.abc import Iterator

from base import KEY, Case, case, error, write

DATES = ["2024-03-09", "20240309", "2024/3/9", "09-Mar-2024", "09MAR2024", "March 9, 2024", " 2024-03-09T23:59:59Z "]
TEXTS = {
    "unwrap": ['="007"', "'007", "''007", '="a""b"', '=""', '="', "=007", ' ="007"', "O'Neil"],
    "number": ["007", "+7", "7.0", "7.", ".70", "-0.0", "-007.50", "100", "0", "1.2E+11", "1,5", " 7", ".", "-", "٧"],
    "letters": ["O'Neil-Smith 3rd", "Zoë 李", "e\u0301", "123"],
    "strip-spaces": [" 123 45\u00a06789\t", "M\u20031"],
    "first-3": ["Johanna", "Jo", "😀e\u0301x"],
    "date": [*DATES, "13/01/2024", "01/13/2024", "01/01/2024", "2024-03-09 1:05 PM", " "],
    "date-day-first": ["01/02/2024", "1.2.2024 10:30", *DATES[:1], "Feb 1 2024"],
    "date-month-first": ["01/02/2024", "2 Jan 2024"],
    "phone-1": [
        "(202) 555-0100",
        "1-202-555-0100",
        "+1 202 555 0100 x12",
        "011 44 20 7946 0000",
        "tel:2025550100",
        "-",
    ],
    "phone-44": ["020 7946 0000", "+44 (0)20 7946 0000", "0044 20 7946 0000", "442079460000", "+1 202 555 0100"],
    "phone-39": ["06 0000 0000", "393 000 0000"],
    "phone-7": ["8 (495) 000-00-00", "7 495 000 00 00", "812 000 00 00"],
    "reference-id": [
        *("Patient/p1", "urn:uuid:p1", "urn:oid:1.2.3", "#p1", "#", "p1", "Patient/p1/_history/2"),
        *("https://example.org/fhir/Patient/p1", "Patient?identifier=urn:mrn|M1", "Patient?identifier=M1"),
        *("Lee/Ann", "Patient/", "Patient?name=Lee", "Patient?identifier=a|M1&name=Lee"),
        *("https://example.org/Patient/p1/Observation/o1", "https://ann@example.org/Patient/p1"),
    ],
    "unwrap+trim+number": ["' 007 "],
    "nfkc+letters+upper+first-2": ["ﬁona"],
}
REFUSED = {
    "date": ["01/02/2024", "1980", "2023-02-29", "3/25/24", "Unknown", "2024-03-09 at home"],
    "date-day-first": ["01/13/2024"],
    "date-month-first": ["13/01/2024"],
}


def step_cases() -> Iterator[Case]:
    for steps, texts in TEXTS.items():
        for text in texts:
            yield case(f"{steps} of {text!a}", "normalize", text=text, steps=steps)
        yield case(f"pseudonyms after {steps}", "pseudonym", key=KEY, options={"normalize": steps}, values=texts)
    for steps, texts in REFUSED.items():
        for text in texts:
            yield error(f"{steps} refuses {text!a}", "invalid_value", "normalize", text=text, steps=steps)
        options = {"normalize": steps}
        yield error(f"no pseudonym after {steps}", "invalid_value", "pseudonym", key=KEY, options=options, values=texts)
    for steps in ("first", "first-0", "first--1", "phone-0", "phone-1234"):
        yield error(f"there is no step {steps}", "unknown_step", "normalize", text="a", steps=steps)


if __name__ == "__main__":
    write("steps", "The steps that read a value as a whole: numbers, dates, telephones, references.", step_cases())

#!/usr/bin/env bash
# Writes the files that the tests of file jobs and the languages' pages read, into ./inputs.
set -euo pipefail
mkdir -p inputs/scans
cd inputs

printf 'id,ssn,name,visit\n1,123-45-6789,john,2024-02-29\n' >people.csv
printf 'unlisted = "drop"\n[columns]\nssn = { action = "pseudonymize", steps = "ssn" }\n' >rules.toml
printf '[secret]\npassphrase = fakedata\n[configuration]\nhas_header_row = true\n' >hasher.ini
printf 'A123,serial7\n' >links.csv
printf '0008,0060\n' >allowed.csv
# A test feeds this without end, so that a job is sure to be running when it is stopped.
mkfifo endless.csv

# element GROUP NUMBER VALUE: in implicit VR little endian, padded to an even length.
element() {
  local length=$((${#3} + ${#3} % 2))
  printf '%b' "\x${1:2}\x${1:0:2}\x${2:2}\x${2:0:2}\x$(printf %02x "$length")\x00\x00\x00"
  printf '%s\0' "$3" | head -c "$length"
}

{
  element 0008 0016 1.2.840.10008.5.1.4.1.1.2
  element 0008 0018 1.2.3.4.3
  element 0008 0050 A123
  element 0008 0060 CT
  element 0010 0010 DEER^JOHNY
  element 0010 0020 P-17
  element 0010 0040 'M '
  element 0020 000d 1.2.3.4.1
  element 0020 000e 1.2.3.4.2
} >scans/ct.dcm
echo 'not an image' >scans/notes.txt

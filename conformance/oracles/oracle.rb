# frozen_string_literal: true

# Recomputes the results in the given vector files on Ruby's standard library alone.

require "json"
require "openssl"

SPACE = /[[:space:]\x1c-\x1f]+/
STEPS = {
  "trim" => ->(text) { text.sub(/\A#{SPACE}/o, "").sub(/#{SPACE}\z/o, "") },
  "upper" => :upcase.to_proc,
  "lower" => :downcase.to_proc,
  "nfc" => ->(text) { text.unicode_normalize(:nfc) },
  "nfkc" => ->(text) { text.unicode_normalize(:nfkc) },
  "digits" => ->(text) { text.delete("^0-9") },
  "strip-punctuation" => ->(text) { text.gsub(%r{[!-/:-@\[-`\{-~]}, "") },
  "strip-accents" => ->(text) { text.unicode_normalize(:nfd).gsub(/\p{Mn}/, "").unicode_normalize(:nfc) },
  "squeeze" => ->(text) { text.squeeze(" ") }
}.freeze
PRESETS = { "ssn" => "strip-punctuation+squeeze+trim", "name" => "upper+trim", "email" => "trim+lower" }.freeze
OPENSSL_NAMES = { "blake2b" => "blake2b512", "blake2s" => "blake2s256" }.freeze
ENCODINGS = {
  "hex" => ->(tag) { tag.unpack1("H*") },
  "hex-upper" => ->(tag) { tag.unpack1("H*").upcase },
  "base64" => ->(tag) { [tag].pack("m0") },
  "base64url" => ->(tag) { [tag].pack("m0").tr("+/", "-_").delete("=") },
  "int63" => ->(tag) { (tag.unpack1("Q>") >> 1).to_s },
  "int53" => ->(tag) { (tag.unpack1("Q>") >> 11).to_s },
  "uuid" => ->(tag) { format("%032x", version8(tag)).unpack("a8a4a4a4a12").join("-") }
}.freeze

def version8(tag) = (tag.unpack1("H32").hex & ~((0xF << 76) | (3 << 62))) | (8 << 76) | (2 << 62)

def normalize(text, steps)
  steps.split("+").reduce(text) { |done, name| PRESETS[name] ? normalize(done, PRESETS[name]) : STEPS[name][done] }
end

def blank?(text) = text.valid_encoding? && normalize(text, "trim").empty?

def decode(text, format)
  case format
  when "hex" then [text.delete("^0-9a-fA-F")].pack("H*")
  when "base64" then "#{text.tr("-_", "+/")}==".unpack1("m")
  when "passphrase" then OpenSSL::Digest.digest("sha256", text)
  else text
  end
end

def mac(key, message, algorithm = nil)
  name = (algorithm || "sha256").downcase.gsub(/\Ahmac|[-_]/, "").sub(/\Asha3(\d{3})\z/, 'sha3-\1')
  # HMAC pads its key with zeros, and this binding refuses an empty one.
  OpenSSL::HMAC.digest(OPENSSL_NAMES.fetch(name, name), key.empty? ? "\0" : key, message)
end

def subkey(key, info) = OpenSSL::KDF.hkdf(key, salt: "isomac/v1", info: info, length: 32, hash: "sha256")

def encoded_mac(key, message, options)
  ENCODINGS[options.fetch("encoding", "hex")][mac(key, message, options["algorithm"])]
end

def plain_value(value)
  return value&.to_s unless value.is_a?(Hash)

  kind, text = value.first
  return decode(text, "hex").force_encoding("UTF-8") if kind == "hex"
  return text unless kind == "float"

  Float(text).to_i.to_s unless text == "nan"
end

def pseudonym(key, options, value)
  return unless (text = plain_value(value))

  text = normalize(text, options.fetch("normalize", ""))
  return "" if blank?(text)

  key = subkey(key, "domain:#{options["domain"]}") if options["domain"]
  "#{options["prefix"]}#{encoded_mac(key, text, options)[0...options["length"]]}"
end

def same?(ours, theirs, options)
  return false if ours.to_s.empty? || !theirs.start_with?(options.fetch("prefix", ""))

  options.fetch("encoding", "hex").start_with?("hex") ? ours.casecmp?(theirs) : ours == theirs
end

def date_shift(key, person, days)
  return if blank?(person)

  n = mac(subkey(key, "date-shift"), normalize(person, "trim")).unpack1("Q>") % (2 * days)
  n < days ? n - days : n - days + 1
end

def uid(key, original) = "2.25.#{version8(mac(subkey(key, "dicom-uid"), original))}"

OPERATIONS = {
  "normalize" => ->(_, given) { normalize(given["text"], given["steps"]) },
  "hmac" => ->(key, given) { encoded_mac(key, decode(*given["message"].first.reverse), given) },
  "verify" => ->(key, given) { same?(OPERATIONS["hmac"][key, given], given["tag"], given) },
  "fingerprint" => ->(key, _) { subkey(key, "fingerprint").unpack1("H16") },
  "pseudonym" => ->(key, given) { given["values"].map { |value| pseudonym(key, given["options"], value) } },
  "verify_pseudonym" => lambda { |key, given|
    same?(pseudonym(key, given["options"], given["value"]), given["pseudonym"], given["options"])
  },
  "date_shift" => ->(key, given) { date_shift(key, given["person"], given.fetch("range", 365)) },
  "uid" => ->(key, given) { uid(key, given["original"]) }
}.freeze

cases = ARGV.flat_map { |path| JSON.parse(File.read(path, encoding: "UTF-8"))["cases"] }.select { _1.key?("result") }
failed = cases.reject do |vector|
  given = vector["input"]
  key = given["key"] && decode(*given["key"].values_at("secret", "format"))
  agrees = OPERATIONS.fetch(vector["operation"])[key, given] == vector["result"]
  # A stated difference must be real, so that the note cannot go stale.
  agrees == vector.dig("differs", "ruby").nil?
end
failed.each { |vector| puts "FAILED #{vector["name"]}" }
puts "ruby-oracle: #{cases.size - failed.size} passed, #{failed.size} failed"
exit(failed.empty? && cases.any?)

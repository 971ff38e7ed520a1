# frozen_string_literal: true

require "stringio"
require_relative "helper"

# Keys and HMAC.
class HmacTest < IsomacTest
  def test_the_gem_is_the_installed_one
    assert_equal Gem.loaded_specs.fetch("isomac").version.to_s, Isomac::VERSION
  end

  def test_a_key_never_prints_or_serializes
    [KEY, Isomac::Hmac.new(KEY), Isomac::Pseudonymizer.new(KEY)].each do |holder|
      refute_includes "#{holder} #{holder.inspect}", SECRET
      assert_raises(TypeError) { Marshal.dump(holder) }
    end
    assert_includes KEY.inspect, KEY.fingerprint
  end

  def test_a_keys_format_is_never_guessed
    assert_code(:invalid_argument) { Isomac.hmac(SECRET, "message") }
    assert_code(:invalid_argument) { Isomac::Key.text(nil) }
    assert_code(:ill_formed_text) { Isomac::Key.passphrase("\xFF") }
    assert_equal "é".b, Isomac::Key.text("é".encode("ISO-8859-1")).expose
    assert_equal "\xFF\0".b, Isomac::Key.from_bytes("\xFF\0").expose
  end

  def test_keys_are_generated_and_loaded
    assert_equal [32, 32], Array.new(2) { Isomac::Key.generate.expose }.uniq.map(&:size)
    ENV["ISOMAC_KEY"] = "6869"
    assert_equal %w[6869 hi], [Isomac::Key.load, Isomac::Key.load("env:ISOMAC_KEY", format: :hex)].map(&:expose)
    assert_code(:key_unavailable) { Isomac::Key.load("file:/no/such/key") }
  end

  def test_a_tag_is_bytes_unless_an_encoding_is_named
    tag = Isomac.hmac(KEY, "message")
    assert_equal OpenSSL::HMAC.digest("SHA256", SECRET, "message"), tag
    assert_equal expected("message").upcase, Isomac.hmac(KEY, "message", encoding: :hex_upper)
    [tag, expected("message"), expected("message").encode("UTF-16LE")].each { assert Isomac.verify(KEY, "message", _1) }
    [nil, "", tag.chop, "\xFF", "#{expected("message")}\0"].each { refute Isomac.verify(KEY, "message", _1) }
  end

  def test_a_stream_is_copied_and_fed_by_io
    mac = Isomac::Hmac.new(KEY) << "first "
    copy = mac.dup
    IO.copy_stream(StringIO.new("\xFF second"), mac)
    assert_equal [expected("first "), expected("first \xFF second")], [copy.hexdigest, mac.hexdigest]
    assert mac.verify(mac.base64digest, encoding: :base64)
  end

  def test_a_file_has_any_name
    in_folder do |folder|
      (folder / "größe.txt").write("content")
      assert_equal expected("content"), Isomac.hmac_file(KEY, folder / "größe.txt", encoding: :hex)
      assert_code(:io) { Isomac.hmac_file(KEY, folder / "absent") }
      assert_code(:invalid_argument) { Isomac.hmac_file(KEY, "#{folder}/größe.txt\0.png") }
    end
  end
end

# frozen_string_literal: true

require "isomac"
require "minitest/autorun"
require "openssl"
require "pathname"
require "tmpdir"

# What the tests share. Expected values come from OpenSSL.
class IsomacTest < Minitest::Test
  SECRET = "a secret of sixteen bytes or more"
  KEY = Isomac::Key.text(SECRET)

  def expected(bytes, secret = SECRET) = OpenSSL::HMAC.hexdigest("SHA256", secret, bytes)

  def assert_code(code, type = Isomac::Error, &)
    assert_raises(type, &).tap { assert_equal [code, nil], [_1.code, _1.cause], _1.message }
  end

  def in_folder = Dir.mktmpdir { yield Pathname(_1) }
end

# frozen_string_literal: true

require "bigdecimal"
require_relative "helper"

# Warnings, errors that name options, and the values and names that every language shares.
class BridgeTest < IsomacTest
  def test_a_leak_reaches_a_program_that_does_not_look_at_the_report
    assert_output("", /isomac: warning: .*people\.csv: .*"ssn"/) do
      in_folder { Isomac::Tables.pseudonymize("inputs/people.csv", _1 / "out.csv", key: KEY, columns: :name) }
    end
  end

  def test_an_error_names_its_options
    error = assert_code(:invalid_argument) { Isomac.sign_request(:azure_apim, "a2V5", key_id: "id") }
    assert_equal %w[expires_in expires_at], error.options
  end

  def test_a_later_field_leaves_a_result_unpacking_as_it_did
    signed = Isomac.sign_webhook(:github, SECRET, "")
    assert_equal [[], [signed.headers, nil]], [signed.warnings, signed.to_a]
  end

  def test_a_whole_decimal_is_an_integer
    plain = Isomac::Pseudonymizer.new(KEY)
    decimals = %w[1200.00 -0 1e30 NaN].map { BigDecimal(_1) }
    assert_equal [expected("1200"), expected("0"), expected((10**30).to_s), nil], plain.many(decimals)
    %w[1.5 Infinity].each { |text| assert_code(:invalid_value) { plain.call(BigDecimal(text)) } }
  end

  def test_the_released_names_are_the_common_ones
    plain = Isomac::Pseudonymizer.new(KEY)
    assert_equal plain.matching_key("a", expected("a")), plain.match("a", expected("a"))
    assert_equal 64, Isomac::Key.new_secret(encoding: :hex).size
  end
end

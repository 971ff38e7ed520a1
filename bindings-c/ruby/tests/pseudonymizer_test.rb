# frozen_string_literal: true

require_relative "helper"

# Strings in any encoding, batches, threads and rotation.
class PseudonymizerTest < IsomacTest
  PLAIN = Isomac::Pseudonymizer.new(KEY)

  def test_text_in_any_encoding_is_its_utf8
    { "straße" => %w[UTF-8 ISO-8859-1 Windows-1252 UTF-16LE UTF-16 UTF-32BE], "山田" => %w[Shift_JIS EUC-JP ISO-2022-JP],
      "plain" => %w[US-ASCII BINARY UTF-16BE] }.each do |text, encodings|
      spellings = encodings.map { text.encode(_1) }
      [spellings, *spellings.map { [_1, _1] }, *spellings.map { ["plain", _1] }].each do |values|
        wanted = values.map { expected(_1.encode("UTF-8")) }
        assert_equal [wanted, wanted], [values.map(&PLAIN), PLAIN.many(values)]
      end
    end
  end

  def test_a_binary_string_is_its_bytes
    assert_equal [expected("\xFF"), expected("é")], PLAIN.many(["\xFF".b, "é"])
    assert_equal [expected("\xFF")], PLAIN.many(["\xFF".b])
  end

  def test_ill_formed_text_is_refused_without_being_quoted
    { "UTF-8" => "Jos\xE9", "US-ASCII" => "Jos\xE9", "Windows-1252" => "Jos\x81", "UTF-16LE" => "J\0\0\xD8",
      "UTF-7" => "Jos" }.each do |encoding, bytes|
      value = bytes.dup.force_encoding(encoding)
      assert_code(:ill_formed_text) { PLAIN.call(value) }
      error = assert_code(:ill_formed_text) { PLAIN.many(["fine", value]) }
      assert_equal 1, error.index
      refute_includes error.full_message, "Jos"
    end
  end

  def test_halves_of_a_character_do_not_heal_in_a_batch
    assert_equal 0, assert_code(:ill_formed_text) { PLAIN.many(["\xC3", "\xA9"]) }.index
  end

  def test_typed_values
    assert_equal [expected((10**40).to_s), expected("id"), expected("1000-03-01")],
                 PLAIN.many([10**40, :id, Date.new(1000, 3, 1)])
    [Time.now, DateTime.now, 1r / 2, ["nested"], Date.new(2**40), Date.new(-1)].each do |value|
      assert_equal 1, assert_code(:invalid_value) { PLAIN.many(["fine", value]) }.index
    end
  end

  def test_batches_take_any_enumerable_and_give_fresh_utf8
    assert_equal %w[1 2].map { expected(_1) }, PLAIN.many((1..2).lazy)
    assert_empty PLAIN.many([])
    assert_code(:invalid_argument) { PLAIN.many("one value") }
    results = Isomac::Pseudonymizer.new(KEY, prefix: "é-", length: 16).many(["a", nil, " ", "b"].freeze)
    assert_equal ["é-#{expected("a")[0, 16]}", nil, "", "é-#{expected("b")[0, 16]}"], results
    assert_equal [[Encoding::UTF_8, false]], results.compact.map { [_1.encoding, _1.frozen?] }.uniq
  end

  def test_a_long_batch_keeps_its_order_and_counts_errors_from_its_start
    values = Array.new(70_000, &:to_s)
    places = [0, 65_535, 65_536, 69_999]
    assert_equal places.map { expected(_1.to_s) }, PLAIN.many(values).values_at(*places)
    [1.5, Object.new].each do |bad|
      error = assert_code(:invalid_value) { PLAIN.many([*values, bad]) }
      assert_equal 70_000, error.index
      assert_match(/\Avalue at index 70000: /, error.message)
    end
  end

  def test_options_that_c_would_misread_are_refused
    [0, -1, 2**70, "16"].each { |length| assert_code(:invalid_length) { Isomac::Pseudonymizer.new(KEY, length:) } }
    assert_code(:invalid_argument) { Isomac::Pseudonymizer.new(KEY, threads: 0) }
    assert_code(:invalid_argument) { Isomac::Pseudonymizer.new(KEY, domain: "a\0b") }
  end

  def test_threads_and_forks_share_a_pseudonymizer
    threads = Array.new(4) { |id| Thread.new { PLAIN.many([id] * 500).uniq } }
    assert_equal Array.new(4) { [expected(_1.to_s)] }, threads.map(&:value)
    assert_predicate Process.wait2(fork { exit!(PLAIN.many(["a"] * 9000).last == expected("a")) }).last, :success?
  end

  def test_native_memory_outlives_collections
    GC.stress = true
    pseudonymizer = Isomac::Pseudonymizer.new(KEY, prefix: "p-", older_keys: [Isomac::Key.text("old")])
    assert_equal ["p-#{expected("1")}", nil], pseudonymizer.many([1, nil])
  ensure
    GC.stress = false
  end

  def test_older_keys_verify_but_never_pseudonymize
    old = Isomac::Key.text("old")
    rotating = Isomac::Pseudonymizer.new(KEY, older_keys: [old])
    assert rotating.verify("id", expected("id", "old"))
    assert_equal [1, old.fingerprint, expected("id")], rotating.match("id", expected("id", "old")).to_a
    assert_nil rotating.match("id", nil)
  end
end

# frozen_string_literal: true

# Normalizing, date shifts and UIDs.
module Isomac
  class << self
    # The text as it would be hashed. +steps+ are joined with "+", or are +:ssn+, +:name+ or +:email+.
    def normalize(text, steps) = Request.call(:normalize, text:, steps:)

    # The days by which a person's dates move, which is never 0; or nil if +person+ is blank.
    #
    # @param range [Integer] the largest shift; 365 unless set
    def date_shift(key, person, range: nil)
      Request.call(:date_shift, key: Key.checked(key), person: person.is_a?(Integer) ? person.to_s : person, range:)
    end

    # The keyed DICOM UID that replaces +original+.
    def uid(key, original) = Request.call(:uid, key: Key.checked(key), original:)
  end
end

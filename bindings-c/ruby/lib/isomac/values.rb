# frozen_string_literal: true

# Normalizing, date shifts, UIDs and new secrets.
module Isomac
  class << self
    # The text as it would be hashed. +steps+ are joined with "+", or are +:ssn+, +:name+ or +:email+.
    def normalize(text, steps) = Request.call(:normalize, text:, steps:)

    # The days by which a person's dates move, which is never 0; or nil if +person+ is blank.
    def date_shift(key, person, **options)
      Request.call(:date_shift, **options, key:, person: person.is_a?(Integer) ? person.to_s : person)
    end

    # The keyed DICOM UID that replaces +original+.
    def uid(key, original) = Request.call(:uid, key:, original:)

    # A new secret of 32 random bytes, as text to store.
    def new_secret(**options) = Request.call(:key_new, **options)
  end
end

# frozen_string_literal: true

module Isomac
  # Makes the structs that results come as.
  module Record
    # Fields that came +later+ stay out of +to_a+, so that a result unpacks as it did when it was released.
    def self.define(fields, later = [])
      Struct.new(*fields, *later, keyword_init: true) do
        %i[to_a values deconstruct].each { |name| define_method(name) { fields.map { self[_1] } } }
      end
    end
  end
end

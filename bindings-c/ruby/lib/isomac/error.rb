# frozen_string_literal: true

module Isomac
  # Every error that isomac raises. Its message holds no key and no value.
  class Error < StandardError
    # @return [Symbol] what went wrong, such as +:invalid_key+; the same in every language
    attr_reader :code
    # @return [Integer, nil] the position in a batch of the value that failed
    attr_reader :index
    # @return [Array<String>] the options that the message names, such as <tt>input.skip_rows</tt>
    attr_reader :options

    def initialize(message = nil, code: :invalid_argument, index: nil, options: [])
      super(message)
      @code = code
      @index = index
      @options = options
    end
  end

  # A signature or token was refused. The sender is at fault; any other error is the caller's.
  class VerificationError < Error; end
end

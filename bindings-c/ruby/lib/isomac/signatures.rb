# frozen_string_literal: true

# Signing, verifying and explaining. None of it makes a network call.
#
# A secret is a Key, or a String as its vendor shows it. +secrets+ may be a list, of which any may have signed.
# Headers are a Hash, pairs, a Rack environment or a Rack request. A body is a String or an IO, and its bytes
# count as they are. +now+ is a Time or Unix seconds, and a span is seconds.
module Isomac
  # The +headers+ to send, and the +url+ to send to where the scheme changes it.
  SignedWebhook = Record.define(:headers, :url)
  # Which secret signed; the delivery's +id+ and Unix +timestamp+ where the scheme has them.
  VerifiedWebhook = Record.define(:key_index, :id, :timestamp)
  # Which secret signed, and the token's +header+ and +claims+ as hashes with string keys.
  VerifiedJwt = Record.define(:key_index, :header, :claims)
  # The +url+ to send to and the +headers+ to add. +canonical+ and +string_to_sign+ are to compare with a server's.
  SignedRequest = Record.define(:url, :headers, :signature, :canonical, :string_to_sign, :nonce)
  # Which secret signed, the +canonical+ string, and the +fields+ of a Yubico response.
  VerifiedRequest = Record.define(:key_index, :canonical, :fields)
  # One way in which the other side's computation differs.
  Difference = Record.define(:kind, :code, :description)
  # Whether the tag was reproduced and by which +differences+; +snippets+ compute it, by language.
  Explanation = Record.define(:matched, :summary, :ruled_out, :hints, :tried, :snippets, differences: Difference) do
    alias_method :matched?, :matched
  end

  class << self
    # Signs a delivery. +scheme+ is a name such as +:stripe+, or a Hash that defines one.
    #
    # @param options [Hash] +url+, +method+, +id+, +timestamp+, +now+
    # @return [SignedWebhook]
    def sign_webhook(scheme, secrets, body, headers: nil, **options)
      message = { keys: Http.keys(secrets), headers: Http.headers(headers), body: Http.body(body) }
      SignedWebhook.from_json(Request.call(:sign_webhook, **options, scheme:, **message))
    end

    # Checks a delivery against its raw body.
    #
    # @param options [Hash] +url+, +method+, +now+, +tolerance+, +ignore_time+
    # @return [VerifiedWebhook]
    # @raise [VerificationError] if it must be refused
    def verify_webhook(scheme, secrets, headers, body, **options)
      message = { keys: Http.keys(secrets), headers: Http.headers(headers), body: Http.body(body) }
      VerifiedWebhook.from_json(Request.call(:verify_webhook, **options, scheme:, **message))
    end

    # A JSON Web Token. +payload+ is a Hash, or JSON text that is signed as it is.
    #
    # @param algorithm [Symbol, String] HS256 unless set, HS384 or HS512
    # @param key_id [String] the header's +kid+
    def sign_jwt(secret, payload, algorithm: nil, key_id: nil)
      payload = Request.blob(payload.is_a?(Hash) ? claims_json(payload) : payload, "the payload")
      Request.call(:sign_jwt, key: Http.key(secret), payload:, algorithm:, key_id:)
    end

    # Checks a JSON Web Token under one algorithm, which is HS256 unless set.
    #
    # @param options [Hash] +algorithm+, +audience+, +issuer+, +require+ (names of claims), +leeway+, +now+
    # @return [VerifiedJwt]
    # @raise [VerificationError] if it must be refused
    def verify_jwt(secrets, token, **options)
      token = Http.wire_text(Text.string(token || "", "the token"))
      VerifiedJwt.from_json(Request.call(:verify_jwt, **options, keys: Http.keys(secrets), token:))
    end

    # Signs a request for +:aws_v2+, +:aws_v4+, +:gcs_v4+, +:duo+, +:azure_apim+ or +:yubico+.
    #
    # @param key_id [String] the public half of the credential
    # @param options [Hash] +method+, +url+, +now+, +expires_in+, +region+, +service+, +session_token+, +bucket+,
    #   +version+, +algorithm+, +otp+, +nonce+
    # @return [SignedRequest]
    def sign_request(scheme, secret, key_id:, headers: nil, body: "", expires_at: nil, **options)
      expires_at = expires_at.getutc.strftime("%FT%T.%7NZ") if expires_at.is_a?(Time)
      message = { key: Http.key(secret), headers: Http.headers(headers), body: Http.body(body) }
      SignedRequest.from_json(Request.call(:sign_request, **options, scheme:, key_id:, expires_at:, **message))
    end

    # Checks a signed request, or for +:yubico+ the response in +body+.
    #
    # @param options [Hash] +key_id+, +method+, +url+, +now+, +tolerance+, +ignore_time+, +region+, +service+,
    #   +bucket+, +version+, +algorithm+, +otp+, +nonce+
    # @return [VerifiedRequest]
    # @raise [VerificationError] if it must be refused
    def verify_request(scheme, secrets, headers: nil, body: "", **options)
      message = { keys: Http.keys(secrets), headers: Http.headers(headers), body: Http.body(body) }
      VerifiedRequest.from_json(Request.call(:verify_request, **options, scheme:, **message))
    end

    # Searches for the differences that reproduce the other side's tag. It is for people: never accept a
    # message on its word. Pass the secret as it was typed, so that other readings of it can be tried.
    #
    # @param key_format [Symbol, String] how our side reads that String; as text unless set
    # @param options [Hash] +tag+, or +scheme+ with +headers+; +url+, +method+, +algorithm+, +encoding+, +now+,
    #   +tolerance+
    # @return [Explanation]
    def explain(secret, message = "", key_format: nil, headers: nil, **options)
      key = key_format ? { secret: Text.string(secret, "the secret"), format: key_format } : Http.key(secret)
      given = { key:, headers: Http.headers(headers), message: Http.body(message) }
      Explanation.from_json(Request.call(:explain, **options, **given))
    end

    private

    # A Time would become text, which no verifier reads as +exp+.
    def claims_json(claims)
      JSON.generate(claims.transform_values { _1.is_a?(Time) ? _1.to_i : _1 })
    rescue JSON::JSONError, EncodingError
      raise Error.new("the payload holds ill-formed text, or a number that JSON lacks"), cause: nil
    end
  end
end

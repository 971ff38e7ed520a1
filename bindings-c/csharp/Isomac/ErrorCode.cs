// Written by bindings-c/generate.sh; change the Rust sources instead.

namespace Isomac
{
    /// <summary>What went wrong. The codes are the same in every language, and never change.</summary>
    public enum ErrorCode
    {
        /// <summary>An argument or a request is wrong in a way that no other code names.</summary>
        InvalidArgument = 1,
        /// <summary>A key is not valid in its stated format.</summary>
        InvalidKey = 2,
        /// <summary>A key is empty or blank where that is not allowed.</summary>
        EmptyKey = 3,
        /// <summary>A key source is misspelled or gave no key.</summary>
        KeyUnavailable = 4,
        /// <summary>No hash has this name.</summary>
        UnknownAlgorithm = 5,
        /// <summary>No tag encoding has this name.</summary>
        UnknownEncoding = 6,
        /// <summary>No normalizing step or preset has this name.</summary>
        UnknownStep = 7,
        /// <summary>A pseudonym length keeps under 64 bits, or is longer than the tag.</summary>
        InvalidLength = 8,
        /// <summary>A value has no agreed text, such as a fraction.</summary>
        InvalidValue = 9,
        /// <summary>Text is not well-formed Unicode.</summary>
        IllFormedText = 10,
        /// <summary>`ISOMAC_KERNEL` names a kernel that this CPU cannot run.</summary>
        KernelUnavailable = 11,
        /// <summary>Reading or writing failed.</summary>
        Io = 12,
        /// <summary>An input file breaks its format.</summary>
        MalformedInput = 13,
        /// <summary>A named column is not in the table.</summary>
        MissingColumn = 14,
        /// <summary>A named column stands twice.</summary>
        DuplicateColumn = 15,
        /// <summary>An input is past a stated limit.</summary>
        LimitExceeded = 16,
        /// <summary>An input can be read in two ways, and an option must settle which.</summary>
        AmbiguousInput = 17,
        /// <summary>Rules or settings are not valid, or leave a column undecided.</summary>
        InvalidRules = 18,
        /// <summary>Writing there would damage an input or another output.</summary>
        UnsafeOutput = 19,
        /// <summary>The caller stopped the work.</summary>
        Interrupted = 20,
        /// <summary>No operation has this name.</summary>
        UnknownOperation = 21,
        /// <summary>No signature scheme has this name.</summary>
        UnknownScheme = 22,
        /// <summary>A header that the scheme needs is absent.</summary>
        MissingHeader = 23,
        /// <summary>A signature, token or timestamp is not in the scheme's form.</summary>
        MalformedSignature = 24,
        /// <summary>The signature is right, but its time has passed.</summary>
        Expired = 25,
        /// <summary>The signature is right, but its time has not come.</summary>
        NotYetValid = 26,
        /// <summary>The signature is not the one that the key gives.</summary>
        Mismatch = 27,
        /// <summary>A parsed object was passed where the raw body belongs.</summary>
        ParsedBody = 28,
        /// <summary>The signature is right, but a signed field is not what the caller requires.</summary>
        InvalidClaim = 29,
        /// <summary>Text is not a valid CASK key or hash.</summary>
        InvalidCask = 30,
        /// <summary>A C caller passed null where a value is required.</summary>
        NullPointer = 31,
        /// <summary>A C caller's buffer is too short.</summary>
        ShortBuffer = 32,
        /// <summary>A fault in isomac itself.</summary>
        Internal = 33,
    }
}

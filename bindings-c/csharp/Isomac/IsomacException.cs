using System;
using System.Collections.Generic;

namespace Isomac
{
    /// <summary>An error from isomac. Its message holds no key and no value.</summary>
    public class IsomacException : Exception
    {
        /// <summary>Makes an error.</summary>
        public IsomacException(ErrorCode code, string message, long? index = null) : base(message)
        {
            Code = code;
            Index = index;
        }

        /// <summary>What went wrong, for programs.</summary>
        public ErrorCode Code { get; }

        /// <summary>The code as other languages spell it, such as <c>invalid_key</c>.</summary>
        public string CodeName => Utf8.Read(Native.isomac_status_name((int)Code));

        /// <summary>The position in a batch of the value that failed.</summary>
        public long? Index { get; }

        /// <summary>The options that the message names, such as <c>Input.SkipRows</c>.</summary>
        public IReadOnlyList<string> Options { get; internal set; } = Array.Empty<string>();

        internal static IsomacException Invalid(string message) =>
            new IsomacException(ErrorCode.InvalidArgument, message);
    }

    /// <summary>A signature or token was refused. The sender is at fault; any other error is the caller's.</summary>
    public sealed class VerificationException : IsomacException
    {
        /// <summary>Makes an error.</summary>
        public VerificationException(ErrorCode code, string message) : base(code, message) { }
    }
}

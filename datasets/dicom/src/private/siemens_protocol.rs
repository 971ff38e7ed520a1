//! The `name = value` lines of a Siemens protocol, which stand between two `ASCCONV` marks.

use std::sync::LazyLock;

use foldhash::HashSet;
use memchr::memmem;

use crate::values;

const BEGIN: &[u8] = b"### ASCCONV BEGIN";
const END: &[u8] = b"### ASCCONV END";
/// The most bytes of a line that is kept.
const MAX_LINE: usize = 128;

/// The settings that stay, without their indexes.
const SETTINGS: &str = "
    alTE alTI alTR adFlipAngleDegree dAveragesDouble lAverages lContrasts lDelayTimeInTR lInvContrasts lRepetitions
    lScanTimeSec lTotalScanTimeSec ucCoilCombineMode ucReadOutMode
    sAsl.sPostLabelingDelay sAsl.ulLabelingDuration sAsl.ulMode
    sDiffusion.alBValue sDiffusion.dsScheme sDiffusion.lDiffDirections sDiffusion.lDiffWeightings
    sDiffusion.sFreeDiffusionData.lDiffDirections
    sFastImaging.lEchoSpacing sFastImaging.lEchoTrainDuration sFastImaging.lEPIFactor sFastImaging.lTurboFactor
    sGRADSPEC.alShimCurrent sGRADSPEC.lOffsetX sGRADSPEC.lOffsetY sGRADSPEC.lOffsetZ
    sGRADSPEC.asGPAData.lOffsetX sGRADSPEC.asGPAData.lOffsetY sGRADSPEC.asGPAData.lOffsetZ
    sKSpace.dPhaseOversamplingForDialog sKSpace.dPhaseResolution sKSpace.dSliceOversamplingForDialog
    sKSpace.dSliceResolution sKSpace.lBaseResolution sKSpace.lImagesPerSlab sKSpace.lPartitions
    sKSpace.lPhaseEncodingLines sKSpace.uc2DInterpolation sKSpace.ucDimension sKSpace.ucMultiSliceMode
    sKSpace.ucPhasePartialFourier sKSpace.ucSlicePartialFourier
    sPat.dTotalAccelFact sPat.lAccelFact3D sPat.lAccelFactPE sPat.lRefLines3D sPat.lRefLinesPE sPat.ucPATMode
    sPrepPulses.ucMTC sSliceAcceleration.lMultiBandFactor sTXSPEC.asNucleusInfo.flReferenceAmplitude
    sSliceArray.lConc sSliceArray.lSize sSliceArray.ucImageNumbCor sSliceArray.ucImageNumbSag
    sSliceArray.ucImageNumbTra sSliceArray.ucMode
";

static LISTED: LazyLock<HashSet<&[u8]>> = LazyLock::new(|| SETTINGS.split_whitespace().map(str::as_bytes).collect());

/// The listed settings of `protocol` whose values are numbers, or `None` if it has no such lines.
pub fn rebuild(protocol: &[u8]) -> Option<Vec<u8>> {
    let lines = &protocol[memmem::find(protocol, BEGIN)?..];
    let lines = &lines[..memmem::find(lines, END)?];
    // dcm2niix starts to look at the second byte.
    let mut rebuilt = [b"\n", BEGIN, b" ###\n"].concat();
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', lines) {
        if let Some((name, value)) = setting(&lines[start..end]) {
            rebuilt.extend([name, b" = ", value, b"\n"].concat());
        }
        start = end + 1;
    }
    rebuilt.extend([END, b" ###\n"].concat());
    Some(rebuilt)
}

fn setting(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let (name, value) = line.split_at(memchr::memchr(b'=', line).filter(|_| line.len() <= MAX_LINE)?);
    let name = name.trim_ascii();
    if !is_listed(name) {
        return None;
    }
    let value = value[1..].split(|&byte| byte == b'#').next()?.trim_ascii();
    let is_hex =
        value.strip_prefix(b"0x").is_some_and(|rest| rest.len() <= 8 && rest.iter().all(u8::is_ascii_hexdigit));
    (is_hex || values::is_number(value)).then_some((name, value))
}

/// No listed setting has more than one index.
fn is_listed(name: &[u8]) -> bool {
    let Some(open) = memchr::memchr(b'[', name) else { return LISTED.contains(name) };
    let digits = name[open + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let Some(after) = name[open + 1 + digits..].strip_prefix(b"]").filter(|_| digits <= 3) else { return false };
    let mut bare = [0; MAX_LINE];
    bare[..open].copy_from_slice(&name[..open]);
    bare[open..open + after.len()].copy_from_slice(after);
    LISTED.contains(&bare[..open + after.len()])
}

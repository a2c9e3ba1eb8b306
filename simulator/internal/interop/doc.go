// Package interop has only tests. They run the simulator on the host's network
// against programs that share no code with it:
//
//   - SIPp, with osmo-auc-gen for its keys, over the ESP of a Linux kernel in qemu;
//   - tshark, which verifies the ICVs in the capture of those runs;
//   - udhcpc, dhclient and dig, for discovery, and curl, for XCAP.
//
// Each test has a network namespace of its own. It skips without Linux, root or a
// program. The guest also needs IMSCODEC_KERNEL, which .ci/kernel prints.
package interop

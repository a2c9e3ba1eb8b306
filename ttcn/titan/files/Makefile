# make                      builds every *.ttcn and *.cc file in this folder, and the modules that they import
# make test                 runs test.cfg: the example against a UE of its own
# make test CONFIG=ue.cfg   runs the example against your UE
#
# This file is yours. The variables that you can set are at the top of the one below.
include imscodec/rules.mk

# Builds one executable from the *.ttcn and *.cc files beside the Makefile, and the IMSCodec modules that they import.
# A module's file must have the module's name. "imscodec titan" replaces this file.

# Titan's runtime, 1 or 2. Runtime 2 compiles faster.
RUNTIME ?= 2
# The configuration file that "make test" runs.
CONFIG ?= test.cfg
CXXFLAGS ?= -O0

# Titan is where TTCN3_DIR says, or else where Debian puts it.
ifneq ($(and $(TTCN3_DIR),$(wildcard $(TTCN3_DIR)/include/TTCN3.hh)),)
TITAN_INCLUDE ?= $(TTCN3_DIR)/include
TITAN_LIB ?= $(TTCN3_DIR)/lib
export PATH := $(TTCN3_DIR)/bin:$(PATH)
else
TITAN_INCLUDE ?= /usr/include/titan
TITAN_LIB ?= /usr/lib/titan
# Without this, "pattern @nocase" never matches a universal charstring.
export TTCN3_DIR ?= /usr/share/titan
endif

ifeq ($(RUNTIME),2)
compiler_flags := -R
runtime_flags := -DTITAN_RUNTIME_2
runtime_library := -lttcn3-rt2-parallel
else ifeq ($(RUNTIME),1)
runtime_library := -lttcn3-parallel
else
$(error RUNTIME must be 1 or 2)
endif

build := build/runtime$(RUNTIME)

# Adds to a list of files the IMSCodec modules that they name. Three steps reach all that those import.
named = $(wildcard $(patsubst %,imscodec/%.ttcn,$(shell grep -oh 'IMSCodec_[A-Za-z0-9]*' $1 </dev/null)))
with_imports = $(sort $1 $(call named,$1))
modules := $(call with_imports,$(call with_imports,$(call with_imports,$(wildcard *.ttcn))))
generated := $(patsubst %.ttcn,$(build)/%.cc,$(notdir $(modules)))
written := $(wildcard *.cc imscodec/imscodec_shim.cc $(patsubst %.ttcn,%_functions.cc,$(filter imscodec/%,$(modules))))
objects := $(generated:.cc=.o) $(patsubst %.cc,$(build)/%.cc.o,$(notdir $(written)))

compile = $(CXX) $(CPPFLAGS) $(CXXFLAGS) -DLINUX $(runtime_flags) -MMD -MP \
	-isystem $(TITAN_INCLUDE) -iquote . -iquote imscodec -iquote $(build) -c -o $@ $<

.PHONY: all test clean FORCE
all: $(build)/suite

test: $(build)/suite
	@mkdir -p logs
	@sh imscodec/run.sh $(build)/suite "$(CONFIG)"

clean:
	rm -rf build logs

$(build)/suite: $(objects) $(build)/sources
	$(CXX) $(LDFLAGS) -o $@ $(objects) -L$(TITAN_LIB) $(runtime_library) -lcrypto -lxml2 $(LDLIBS)

# This list changes when a file comes or goes, however old the file is.
$(build)/sources: FORCE
	@mkdir -p $(build)
	@echo $(modules) $(written) | cmp -s - $@ || echo $(modules) $(written) >$@

# Titan's compiler touches only the files that change.
$(build)/translated: $(modules) $(build)/sources
	compiler -L $(compiler_flags) $(TTCN3_FLAGS) -o $(build) $(modules)
	@touch $@
$(generated) $(generated:.cc=.hh): $(build)/translated ;

$(generated:.cc=.o): %.o: %.cc
	$(compile)
$(build)/%.cc.o: %.cc | $(build)/translated
	$(compile)
$(build)/%.cc.o: imscodec/%.cc | $(build)/translated
	$(compile)

-include $(objects:.o=.d)

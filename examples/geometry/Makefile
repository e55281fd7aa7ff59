# Builds the component in several ways, links each with a driver, and checks what that prints.
SMELT ?= smelt
OUT ?= build
MIPS_CC ?= mips-linux-gnu-gcc
CFLAGS ?= -O2 -Wall -Wextra

WAYS := native native-mips c c-mips ada
COMPONENT := geometry.mlb geometry.sml plane.smlt
IN_C := $(COMPONENT) plane.h plane.c driver.c
LIBRARIES := -lm

.PHONY: all clean $(WAYS)

all: $(WAYS)

$(WAYS): %: $(OUT)/%/driver
	$(EMULATOR) $< | diff expected.txt -

$(OUT)/%-mips/driver: TARGET := --target mips-linux-gnu
$(OUT)/%-mips/driver: override CC := $(MIPS_CC) -static
$(filter %-mips,$(WAYS)): EMULATOR := qemu-mips

# Smelt compiles the component to a static library.
$(OUT)/native/driver $(OUT)/native-mips/driver: $(IN_C)
	mkdir -p $(@D)
	$(SMELT) build geometry.mlb --emit staticlib --bigint portable $(TARGET) -o $(@D)/libgeometry.a
	$(CC) $(CFLAGS) -I. -I$(@D) driver.c plane.c $(@D)/libgeometry.a $(LIBRARIES) -o $@

# Smelt writes the component as C, and the driver's compiler builds that.
$(OUT)/c/driver $(OUT)/c-mips/driver: $(IN_C)
	mkdir -p $(@D)
	$(SMELT) build geometry.mlb --emit c --library geometry --bigint portable $(TARGET) \
	  -o $(@D)/geometry
	$(MAKE) -C $(@D)/geometry CC='$(CC)' CFLAGS='$(CFLAGS)'
	$(CC) $(CFLAGS) -I. -I$(@D)/geometry driver.c plane.c $(@D)/geometry/libgeometry.a \
	  $(LIBRARIES) -o $@

# Smelt writes the component as an Ada project, which the driver's project imports.
$(OUT)/ada/driver: $(COMPONENT) plane.ads plane.adb driver.adb driver.gpr
	mkdir -p $(@D)
	$(SMELT) build geometry.mlb --emit ada --library geometry -o $(@D)/geometry
	gprbuild -q -j0 -P driver.gpr -aP $(@D)/geometry -XOBJECTS=$(abspath $(@D)) \
	  '-XSMELT_CFLAGS=$(CFLAGS)'

clean:
	rm -rf $(OUT)

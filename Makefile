# A thin front for CMake. Each target first installs the Debian packages that it lacks.
BUILD_PACKAGES = gcc libc6-dev cmake libgsl-dev
TEST_PACKAGES = libcmocka-dev jq bsdutils
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
MAKEFLAGS += --no-print-directory

# $(call compile,FOLDER,CMAKE FLAGS,TARGET)
compile = cmake -S . -B $(1) --log-level=WARNING $(2) && cmake --build $(1) -j $(JOBS) --target $(3)

.PHONY: build demo test bench clean

build:
	@scripts/need-packages $(BUILD_PACKAGES)
	$(call compile,build,-DCMAKE_BUILD_TYPE=Release,mortlaw)

demo: build
	build/mortlaw fit denmark-1974-2012 --years 2012
	build/mortlaw plateau denmark-1974-2012 --years 1991-2012
	build/mortlaw bench

test:
	@scripts/need-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)
	$(call compile,build,-DCMAKE_BUILD_TYPE=Release -DMORTLAW_TESTS=ON,all)
	cd build && ctest -j $(JOBS) --output-on-failure

bench:
	@scripts/need-packages $(BUILD_PACKAGES) python3
	$(call compile,build,-DCMAKE_BUILD_TYPE=Release -DMORTLAW_BENCH=ON,all)
	python3 bench/run.py build

clean:
	rm -rf build build-*

# Builds programs that use the dense engine without Node. scripts/test-native.sh and bench/native/run.sh call it from
# the root, with OUT (a folder), SOURCES (the program's own files) and FLAGS.
objects := $(patsubst %.cc,$(OUT)/%.o,$(wildcard native/dense/*.cc $(SOURCES)))
flags := -std=gnu++17 -pthread -Wall -Wextra $(if $(filter 1,$(KETVM_WERROR)),-Werror) $(FLAGS)

$(OUT)/program: $(objects)
	$(CXX) $(flags) $^ -o $@

# The loops that measure the machine's limits may use all that it has.
$(OUT)/bench/native/machine.o: flags += -march=native

$(OUT)/%.o: %.cc
	mkdir -p $(@D)
	$(CXX) $(flags) -MMD -MP -c $< -o $@

-include $(objects:.o=.d)

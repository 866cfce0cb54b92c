# The built-in packs are parsed when the program is built, by a small program that runs on this machine.

IMAGE_MAKER_SOURCES := ci/embed-images.c $(wildcard checker/yaml/*.c checker/support/*.c)

$(ARCHIVE): $(BUILD)/pack_images.o

$(BUILD)/embed-images: $(IMAGE_MAKER_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/packs.o
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/pack_images.c: $(BUILD)/embed-images
	@$< >$@

$(BUILD)/pack_images.o: $(BUILD)/pack_images.c
	@$(CC) $(PROJECT_FLAGS) $(CFLAGS) -c -o $@ $<

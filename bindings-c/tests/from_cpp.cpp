// The header compiles as C++, and its functions link by their C names.
#include <isomac.h>

#include <cstdio>
#include <memory>

int main() {
    isomac_key *handle = nullptr;
    if (isomac_key_new("fakedata", 8, "passphrase", &handle) != ISOMAC_OK) return 1;
    std::unique_ptr<isomac_key, decltype(&isomac_key_free)> key(handle, isomac_key_free);
    isomac_tag tag;
    char text[ISOMAC_TAG_TEXT_SIZE];
    if (isomac_hmac(key.get(), nullptr, "123456789", 9, &tag) != ISOMAC_OK) return 1;
    if (isomac_tag_encode(&tag, nullptr, text, sizeof text) != ISOMAC_OK) return 1;
    std::puts(text);
}

#include <isomac.h>
#include <stdio.h>

int main(void) {
    isomac_key *key = NULL;
    isomac_pseudonymizer *ssn = NULL;
    char pseudonym[65];
    int failed = isomac_key_new("fakedata", 8, "passphrase", &key) ||
                 isomac_pseudonymizer_new(key, &(isomac_options){.normalize = "ssn"}, &ssn) ||
                 isomac_pseudonymize(ssn, "123-45-6789", 11, pseudonym, sizeof pseudonym);
    puts(failed ? isomac_error_message() : pseudonym); // a69ecf70cab21fdc…
    isomac_pseudonymizer_free(ssn);
    isomac_key_free(key);
    return failed;
}

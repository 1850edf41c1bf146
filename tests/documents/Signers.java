import com.itextpdf.text.Rectangle;
import com.itextpdf.text.pdf.*;
import com.itextpdf.text.pdf.security.*;
import java.io.*;
import java.security.*;
import java.security.cert.Certificate;
import java.util.*;
import org.apache.pdfbox.cos.*;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.interactive.digitalsignature.PDSignature;
import org.apache.pdfbox.pdmodel.interactive.form.PDSignatureField;
import org.bouncycastle.cert.jcajce.*;
import org.bouncycastle.cms.*;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoGeneratorBuilder;

/** Signs with PDFBox or iText. Each line of input is: program, source, target, key file, field, manner. */
public class Signers {
    public static void main(String[] none) throws Exception {
        Security.addProvider(new org.bouncycastle.jce.provider.BouncyCastleProvider());
        for (Scanner lines = new Scanner(System.in); lines.hasNextLine(); ) {
            String[] order = lines.nextLine().split("\t");
            try {
                KeyStore store = KeyStore.getInstance(new File(order[3]), "test".toCharArray());
                PrivateKey key = (PrivateKey) store.getKey("signer", "test".toCharArray());
                Certificate[] chain = store.getCertificateChain("signer");
                if (order[0].equals("pdfbox")) pdfbox(order[1], order[2], key, chain, order[4], order[5]);
                else itext(order[1], order[2], key, chain, order[4], order[5]);
                System.out.println("signed");
            } catch (Exception error) {
                error.printStackTrace();
                System.out.println("failed");
            }
        }
    }

    static void pdfbox(String source, String target, PrivateKey key, Certificate[] chain, String box, String manner)
            throws Exception {
        try (PDDocument document = PDDocument.load(new File(source)); OutputStream out = new FileOutputStream(target)) {
            PDSignature signature = new PDSignature();
            signature.setFilter(PDSignature.FILTER_ADOBE_PPKLITE);
            signature.setSubFilter(PDSignature.SUBFILTER_ADBE_PKCS7_DETACHED);
            signature.setSignDate(Calendar.getInstance());
            if (!manner.equals("new")) {
                PDSignatureField field = (PDSignatureField) document.getDocumentCatalog().getAcroForm(null).getField(box);
                field.getCOSObject().setItem(COSName.V, signature);
                if (manner.equals("lock")) {
                    COSDictionary lock = new COSDictionary();
                    lock.setName("Type", "SigFieldLock");
                    lock.setName("Action", "All");
                    lock.setInt("P", 1);
                    field.getCOSObject().setItem("Lock", lock);
                }
            }
            document.addSignature(signature, content -> {
                try {
                    CMSSignedDataGenerator cms = new CMSSignedDataGenerator();
                    cms.addSignerInfoGenerator(new JcaSimpleSignerInfoGeneratorBuilder()
                            .build("SHA256withRSA", key, (java.security.cert.X509Certificate) chain[0]));
                    cms.addCertificates(new JcaCertStore(Arrays.asList(chain)));
                    return cms.generate(new CMSProcessableByteArray(content.readAllBytes())).getEncoded();
                } catch (Exception error) {
                    throw new IOException(error);
                }
            });
            document.saveIncremental(out);
        }
    }

    static void itext(String source, String target, PrivateKey key, Certificate[] chain, String box, String manner)
            throws Exception {
        PdfReader reader = new PdfReader(source);
        // Like Acrobat, "rewrite" appends only to a file that has a signature.
        boolean append = !manner.equals("rewrite") || !reader.getAcroFields().getSignatureNames().isEmpty();
        PdfSignatureAppearance look = PdfStamper.createSignature(reader, new FileOutputStream(target), '\0', null, append)
                .getSignatureAppearance();
        AcroFields.FieldPosition place = reader.getAcroFields().getFieldPositions(box).get(0);
        if (manner.equals("drawn")) look.setVisibleSignature(place.position, place.page, null);
        else if (manner.equals("over")) look.setVisibleSignature(new Rectangle(0, 0, 595, 842), place.page, null);
        else if (!manner.equals("new")) look.setVisibleSignature(box);
        if (manner.equals("lock")) {
            look.setFieldLockDict(new PdfSigLockDictionary(PdfSigLockDictionary.LockPermissions.NO_CHANGES_ALLOWED));
        }
        MakeSignature.signDetached(look, new BouncyCastleDigest(), new PrivateKeySignature(key, "SHA-256", "BC"),
                chain, null, null, null, 0, MakeSignature.CryptoStandard.CADES);
    }
}
